"""Figures that follow a threshold or the clock, over the instances that all solvers attempted."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from qcyt.report.figures.axes import curve, logarithmic, panels
from qcyt.report.figures.captioned import CaptionedFigure
from qcyt.report.figures.line_styles import LineStyles
from qcyt.report.scores import Scores

_POINTS = 240


def performance_profile(scores: Scores, styles: LineStyles) -> CaptionedFigure:
    figure, axes, styles = _one_panel(scores, styles)
    matrix = scores.coverage.attempted.of_matrix(scores.matrix)
    values = matrix.to_numpy()
    widest = max(values[np.isfinite(values)].max(initial=0) * 1.5, 1)
    within = np.append(
        np.linspace(0, 0.01, 30, endpoint=False), np.geomspace(0.01, widest, _POINTS)
    )
    for label in styles:
        own = np.sort(matrix[label])
        curve(axes, within, 100 * own.searchsorted(within, "right") / len(own), styles, label)
    logarithmic(axes, "x", linear_below=0.01)
    axes.set(xlabel="excess over the best known makespan (%)", ylabel="instances (%)")
    axes.set(xlim=(0, widest), ylim=(-3, 103))
    caption = (
        "The share of instances on which a solver's mean makespan is within a given excess. "
        "Higher is better. An instance with no schedule is never within."
    )
    return CaptionedFigure("profile", "Performance profile", caption, figure)


def proved_over_time(scores: Scores, styles: LineStyles) -> CaptionedFigure:
    figure, axes, styles = _one_panel(scores, styles)
    runs, clock = scores.runs, _clock(scores)
    share = _weights(scores)
    for label in styles:
        proved = runs["proved"] & (runs["label"] == label)
        curve(axes, clock, _sum_until(clock, runs["seconds"][proved], share[proved]), styles, label)
    logarithmic(axes, "x")
    total = len(scores.coverage.attempted.instances)
    axes.set(xlabel="seconds", ylabel=f"instances proved, of {total:,}")
    axes.set_ylim(-0.03 * total, 1.03 * total)
    caption = (
        "Instances whose run had ended, proven optimal, by a given time. Each seed counts for its "
        "share. A heuristic has a proof only when it meets the bound that every run is given."
    )
    return CaptionedFigure("proved", "Instances proved over time", caption, figure)


def convergence(scores: Scores, styles: LineStyles) -> CaptionedFigure:
    figure, axes, styles = _one_panel(scores, styles)
    clock, (run, seconds, fall) = _clock(scores), scores.improvements
    weights = _weights(scores).to_numpy() / len(scores.coverage.attempted.instances)
    for label in styles:
        own = (scores.runs["label"] == label).to_numpy()
        fallen = _sum_until(clock, seconds[own[run]], (fall * weights[run])[own[run]])
        curve(axes, clock, 100 * np.maximum(1 - fallen, 0), styles, label)
    logarithmic(axes, "x")
    logarithmic(axes, "y", linear_below=0.01)
    axes.set(xlabel="seconds", ylabel="mean primal gap (%)", ylim=(-0.002, 130))
    caption = (
        "(makespan - best known) / makespan as the runs went on, averaged over seeds and then "
        "instances. A run counts 100% until it has a schedule. Lower is better."
    )
    return CaptionedFigure("convergence", "Convergence", caption, figure)


def _one_panel(scores: Scores, styles: LineStyles) -> tuple[Figure, Axes, LineStyles]:
    """With the styles of only those solvers that can stand side by side."""
    shared = scores.coverage.attempted
    shown = {label: style for label, style in styles.items() if label in shared.solvers}
    figure, (axes,) = panels(shown, shared.describe("attempted"))
    return figure, axes, shown


def _weights(scores: Scores) -> pd.Series:
    """For each run: a solver's seeds on a shared instance add up to 1, and other runs are 0."""
    runs = scores.coverage.attempted.of_rows(scores.runs[~scores.runs["refused"]])
    seeds = runs.groupby(["instance_id", "label"])["seed"].transform("size")
    return (1 / seeds).reindex(scores.runs.index, fill_value=0.0)


def _clock(scores: Scores) -> np.ndarray:
    return np.geomspace(1e-4, max(scores.runs["seconds"].max() * 1.3, 0.01), _POINTS)


def _sum_until(clock: np.ndarray, seconds: np.ndarray, amounts: np.ndarray) -> np.ndarray:
    return np.bincount(clock.searchsorted(seconds), amounts, len(clock))[: len(clock)].cumsum()
