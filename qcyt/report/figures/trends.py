"""Figures against the number of containers, of cranes and of trucks."""

from collections.abc import Collection

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from qcyt.formats.files.safe_text import printable
from qcyt.report.figures.axes import logarithmic, panels
from qcyt.report.figures.captioned import CaptionedFigure
from qcyt.report.figures.line_styles import LineStyles
from qcyt.report.scores import SIZE, Scores
from qcyt.report.shared import Coverage, cranes_in_words, listed

_MAX_PANELS = 6


def against_size(scores: Scores, styles: LineStyles) -> CaptionedFigure:
    """A row of panels for each number of cranes."""
    groups = {
        cranes: scores.coverage_by("containers", rows)
        for cranes, rows in list(scores.per_instance.groupby("cranes"))[-_MAX_PANELS:]
    }
    scope = _scope([one for coverages in groups.values() for one in coverages.values()])
    if len(groups) < scores.runs["cranes"].nunique():
        scope += f"; only those with {min(groups)} or more cranes are counted"
    figure, panel = panels(styles, scope, 2 * len(groups))
    for row, (cranes, coverages) in enumerate(groups.items()):
        time_axes, gap_axes = panel[2 * row : 2 * row + 2]
        means = _means(scores, coverages)
        _lines(time_axes, means["seconds"].clip(lower=1e-4), styles)
        logarithmic(time_axes, "y")
        time_axes.set_ylabel("mean time (s)")
        _percentages(gap_axes, means["gap"], styles, "mean certified gap (%)")
        for axes in (time_axes, gap_axes):
            _counts(axes, "containers", sorted(coverages))
            axes.set_title(cranes_in_words(cranes) * _has_several_cranes(scores))
    caption = (
        "At each size, time covers the instances that all solvers shown attempted, and the "
        "certified gap, (makespan - own bound) / makespan, those that all scheduled."
    )
    return CaptionedFigure("size", "Time and gap against size", caption, figure)


def against_cranes(scores: Scores, styles: LineStyles) -> CaptionedFigure | None:
    """None unless their number varies."""
    if not scores.cranes_vary:
        return None
    coverages = scores.coverage_by("cranes")
    means = _means(scores, coverages)
    figure, (excess_axes, gap_axes) = panels(styles, _scope(coverages.values()), 2)
    _percentages(excess_axes, means["excess"], styles, "mean excess (%)")
    _percentages(gap_axes, means["gap"], styles, "mean certified gap (%)")
    for axes in (excess_axes, gap_axes):
        _counts(axes, "cranes", sorted(coverages))
    caption = (
        "Excess over the best known makespan, and the certified gap, over the instances of all "
        "sizes that all solvers shown at a point scheduled. Each number of cranes has its own "
        "instances. Lower is better."
    )
    return CaptionedFigure("cranes", "Excess and gap against cranes", caption, figure)


def against_trucks(scores: Scores, styles: LineStyles) -> CaptionedFigure | None:
    """None unless some family, size and number of cranes ran with several fleets."""
    groups = {
        key: scores.coverage_by("trucks", rows)
        for key, rows in [
            (key, rows)
            for key, rows in scores.per_instance.groupby([*SIZE, "family"])
            if rows["trucks"].nunique() > 1
        ][-_MAX_PANELS:]
    }
    if not groups:
        return None
    scope = _scope([one for coverages in groups.values() for one in coverages.values()])
    figure, panel = panels(styles, scope, len(groups), across=2 if len(groups) in (2, 4) else 3)
    for axes, (containers, cranes, family) in zip(panel, groups, strict=True):
        _lines(axes, _means(scores, groups[containers, cranes, family])["mean"], styles)
        quay = f"\n{cranes_in_words(cranes)}" * _has_several_cranes(scores)
        axes.set(xlabel="trucks", title=printable(f"{family}, {containers:,} containers") + quay)
        axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    panel[0].set_ylabel("mean makespan")
    caption = (
        "At the largest sizes, over the instances that all solvers shown at a point scheduled. "
        "In families with a fixed truck load the yard moves away as the fleet grows, so more "
        "trucks do not shorten those."
    )
    return CaptionedFigure("trucks", "Makespan against trucks", caption, figure)


def _has_several_cranes(scores: Scores) -> bool:
    return bool(scores.runs["cranes"].max() > 1)


def _means(scores: Scores, coverages: dict[int, Coverage]) -> pd.DataFrame:
    return pd.concat({count: scores.means(one) for count, one in coverages.items()})


def _lines(axes: Axes, values: pd.Series, styles: LineStyles) -> None:
    for label, style in styles.items():
        axes.plot(values.xs(label, level="label"), **style)


def _percentages(axes: Axes, values: pd.Series, styles: LineStyles, name: str) -> None:
    _lines(axes, values, styles)
    logarithmic(axes, "y", linear_below=0.1)
    axes.set(ylabel=name, ylim=(-0.02, max(1, values.max() * 1.5)))


def _counts(axes: Axes, name: str, counts: list[int]) -> None:
    axes.set_xlabel(name)
    if counts[-1] > 5 * counts[0]:
        logarithmic(axes, "x")
    else:
        axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    if len(counts) <= 8:
        axes.set_xticks(counts)


def _scope(coverages: Collection[Coverage]) -> str:
    """What the points leave out, taken together."""
    total = sum(len(one.attempted.has_value) for one in coverages)
    timed = sum(len(one.attempted.instances) for one in coverages)
    scored = sum(len(one.scheduled.instances) for one in coverages)
    absent = {name for one in coverages for name in one.attempted.left_out + one.scheduled.left_out}
    text = f"{timed:,} of {total:,} instances"
    if scored < timed:
        text += f", {scored:,} of them scheduled by all shown"
    if absent:
        text += f"; no point for {listed(sorted(absent))} where too few were attempted or scheduled"
    return text
