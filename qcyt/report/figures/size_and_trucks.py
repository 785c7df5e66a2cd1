"""Figures against the size of the instance and of the fleet."""

from collections.abc import Collection

import pandas as pd
from matplotlib.ticker import MaxNLocator

from qcyt.formats.files.safe_text import printable
from qcyt.report.figures.axes import logarithmic, panels
from qcyt.report.figures.captioned import CaptionedFigure
from qcyt.report.figures.line_styles import LineStyles
from qcyt.report.scores import Scores
from qcyt.report.shared import Coverage, listed

_MAX_PANELS = 6


def against_size(scores: Scores, styles: LineStyles) -> CaptionedFigure:
    coverages = scores.coverage_by("containers")
    means = pd.concat({size: scores.means(one) for size, one in coverages.items()})
    figure, (time_axes, gap_axes) = panels(styles, _scope(coverages.values()), 2)
    for label, style in styles.items():
        own = means.xs(label, level="label")
        time_axes.plot(own["seconds"].clip(lower=1e-4), **style)
        gap_axes.plot(own["gap"], **style)
    sizes = sorted(coverages)
    for axes in (time_axes, gap_axes):
        axes.set_xlabel("containers")
        if sizes[-1] > 5 * sizes[0]:
            logarithmic(axes, "x")
        else:
            axes.xaxis.set_major_locator(MaxNLocator(integer=True))
        if len(sizes) <= 8:
            axes.set_xticks(sizes)
    logarithmic(time_axes, "y")
    logarithmic(gap_axes, "y", linear_below=0.1)
    time_axes.set_ylabel("mean time (s)")
    gap_axes.set(ylabel="mean certified gap (%)", ylim=(-0.02, max(1, means["gap"].max() * 1.5)))
    caption = (
        "At each size, time covers the instances that all solvers shown attempted, and the "
        "certified gap, (makespan - own bound) / makespan, those that all scheduled."
    )
    return CaptionedFigure("size", "Time and gap against size", caption, figure)


def against_trucks(scores: Scores, styles: LineStyles) -> CaptionedFigure | None:
    """None unless some family and size ran with several fleets."""
    groups = {
        key: scores.coverage_by("trucks", rows)
        for key, rows in [
            (key, rows)
            for key, rows in scores.per_instance.groupby(["containers", "family"])
            if rows["trucks"].nunique() > 1
        ][-_MAX_PANELS:]
    }
    if not groups:
        return None
    scope = _scope([one for coverages in groups.values() for one in coverages.values()])
    figure, panel = panels(styles, scope, len(groups), across=2 if len(groups) in (2, 4) else 3)
    for axes, ((containers, family), coverages) in zip(panel, groups.items(), strict=True):
        means = pd.concat({trucks: scores.means(one) for trucks, one in coverages.items()})
        for label, style in styles.items():
            axes.plot(means.xs(label, level="label")["mean"], **style)
        axes.set(xlabel="trucks", title=printable(f"{family}, {containers:,} containers"))
        axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    panel[0].set_ylabel("mean makespan")
    caption = (
        "At the largest sizes, over the instances that all solvers shown at a point scheduled. "
        "In families with a fixed truck load the yard moves away as the fleet grows, so more "
        "trucks do not shorten those."
    )
    return CaptionedFigure("trucks", "Makespan against trucks", caption, figure)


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
