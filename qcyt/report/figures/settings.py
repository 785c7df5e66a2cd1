"""Figures of quality against each setting that was swept."""

import math
import re
from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from qcyt.report.figures.axes import WIDE, logarithmic, percentages, spaced
from qcyt.report.figures.captioned import CaptionedFigure, charted
from qcyt.report.figures.chart import Panel, wrapped
from qcyt.report.figures.line_styles import LineStyles, line_styles
from qcyt.report.figures.seeds import BAND_OF_MEANS, mean_ranges, seed_ranges
from qcyt.report.figures.variants import Variant, is_number, value_in_words, value_order
from qcyt.report.scores import Scores
from qcyt.report.shared import Coverage, limits_in_words, listed

_MOST_FIGURES = 6
_MOST_NAMED_VALUES = 8
_AXIS_NAMES = {"time_limit": "time limit (s)"}
_LETTERS_ACROSS = 48  # of all an axis's tick labels


def against_settings(scores: Scores, variants: dict[str, Variant]) -> Iterator[CaptionedFigure]:
    swept = _swept(variants)
    rest = list(swept)[_MOST_FIGURES:]
    remark = f" There is no figure for {listed(rest)}." if rest else ""
    ranges = seed_ranges(scores.runs, "excess") if swept else None
    names: set[str] = set()
    for setting, own in list(swept.items())[:_MOST_FIGURES]:
        # A setting's name is the user's text, and must not become a path.
        name = "setting_" + re.sub(r"[^a-z0-9]+", "_", setting.lower())[:60]
        while name in names:
            name += "_"
        names.add(name)
        if captioned := _against(scores, ranges, name, setting, own):
            yield captioned._replace(caption=captioned.caption + remark)


def _swept(variants: dict[str, Variant]) -> dict[str, dict[str, Variant]]:
    """For each setting that some solvers ran with several values, those solvers' variants."""
    swept: dict[str, dict[str, Variant]] = {}
    for solver in dict.fromkeys(one.solver for one in variants.values()):
        own = {label: one for label, one in variants.items() if one.solver == solver}
        for setting in _differing([one.settings for one in own.values()]):
            swept.setdefault(setting, {}).update(own)
    return swept


def _differing(facts: list[dict[str, Any]]) -> list[str]:
    names = dict.fromkeys(name for fact in facts for name in fact)
    return [name for name in names if len({value_order(fact.get(name)) for fact in facts}) > 1]


def _against(
    scores: Scores, ranges: pd.DataFrame, name: str, setting: str, variants: dict[str, Variant]
) -> CaptionedFigure | None:
    """None unless two of the variants can stand side by side."""
    coverage = Coverage.of(scores.matrix[list(variants)], scores.pilots)
    shared = coverage.scheduled
    if len(shared.solvers) < 2:
        return None
    line_of = _line_names(setting, variants)
    shown = {label: one for label, one in variants.items() if label in shared.solvers}
    solver_of = {line_of[label]: one.solver for label, one in shown.items()}
    axis = _SettingAxis(setting, [one.settings.get(setting) for one in shown.values()])
    points = mean_ranges(ranges, shared).loc[list(shown)]
    lines = {
        line: own.set_index("x").sort_index()
        for line, own in points.assign(x=axis.places).groupby(line_of, sort=False)
    }
    if not axis.numeric:  # side by side, so that one bar does not hide another
        for place, line in enumerate(lines.values()):
            line.index += 0.6 * ((place + 0.5) / len(lines) - 0.5)

    def dress(axes: Axes, shown: pd.DataFrame) -> None:
        axis.dress(axes)
        axes.set_ylabel("mean excess (%)")
        if shown["mean"].max() > WIDE * max(shown["mean"].median(), 1):
            percentages(axes, shown)

    panel = Panel(lines, dress, "lines" if axis.numeric else "points", axis.extra_height)
    limits = limits_in_words(pd.Series([one.settings["time_limit"] for one in shown.values()]))
    scope = f"{limits}. {coverage.attempted.describe('attempted')}."
    if not shared.is_everything:
        scope += f" Excess covers {shared.describe('scheduled')}."
    caption = (
        f"Mean excess over {scores.best_in_words}, for each value of {setting}. Points with one "
        "marker have all other settings equal, and every point covers the same instances. Lower is "
        "better."
    )
    drawn = charted([panel], _styles(scores, solver_of), caption, BAND_OF_MEANS, scope)
    return CaptionedFigure(name, f"Excess against {setting}", *drawn)


def _styles(scores: Scores, solver_of: dict[str, str]) -> LineStyles:
    """Solvers keep their hues from the other figures, but a lone one's lines take the palette."""
    drawn = set(solver_of.values())
    if len(drawn) > 1 or len(solver_of) == 1:
        absent = {solver: solver for solver in set(scores.runs["solver"].unique()) - drawn}
        solver_of = dict(sorted((absent | solver_of).items(), key=lambda line: line[1]))
    return line_styles(list(solver_of), solver_of)


def _line_names(setting: str, variants: dict[str, Variant]) -> dict[str, str]:
    """By label: the solver, with whatever else differs among its variants."""
    names = {}
    for solver in {one.solver for one in variants.values()}:
        facts = {label: one.facts for label, one in variants.items() if one.solver == solver}
        others = [name for name in _differing(list(facts.values())) if name != setting]
        for label, fact in facts.items():
            fixed = ", ".join(fact[name] for name in others if name in fact)
            names[label] = f"{solver} ({fixed})" if fixed else solver
    return names


class _SettingAxis:
    """Numbers are to scale, unless a few of them would then crowd. All else is evenly spaced."""

    def __init__(self, setting: str, values: list[Any]) -> None:
        by_order = dict(sorted({value_order(value): value for value in values}.items()))
        self.name, self.values = _AXIS_NAMES.get(setting, setting), list(by_order.values())
        self.numeric = all(is_number(value) and math.isfinite(value) for value in values)
        self.wide = self.numeric and 0 < WIDE * self.values[0] <= self.values[-1]
        self.ticks = []
        if self.numeric:
            numbers = np.array(self.values, float)
            self.ticks = spaced(self.values, np.log(numbers) if self.wide else numbers)
        self.to_scale = self.numeric and not len(self.ticks) < len(by_order) <= _MOST_NAMED_VALUES
        evenly = [float(list(by_order).index(value_order(value))) for value in values]
        self.places = values if self.to_scale else evenly
        self.words = [wrapped(value_in_words(value), 24, 70) for value in self.values]
        longest = max(len(line) for word in self.words for line in word.split("\n"))
        self.upright = not self.to_scale and longest * len(self.words) > _LETTERS_ACROSS
        self.extra_height = 0.065 * longest * self.upright

    def dress(self, axes: Axes) -> None:
        name = wrapped(self.name, 40, 80)
        if self.to_scale:
            if self.wide:
                logarithmic(axes, "x")
            axes.set_xticks(self.ticks, [f"{tick:g}" for tick in self.ticks])
        else:
            axes.set_xticks(range(len(self.words)), self.words, rotation=90 * self.upright)
            axes.set_xlim(-0.5, len(self.words) - 0.5)
            axes.grid(False, axis="x")
            name += ", not to scale" * self.numeric
        axes.set_xlabel(name)
