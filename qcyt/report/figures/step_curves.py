"""Figures that follow a threshold or the clock."""

import numpy as np

from qcyt.report.figures.axes import curve, logarithmic, panels
from qcyt.report.figures.captioned import CaptionedFigure
from qcyt.report.figures.line_styles import LineStyles
from qcyt.report.scores import Scores

_POINTS = 240


def performance_profile(scores: Scores, styles: LineStyles) -> CaptionedFigure:
    figure, (axes,) = panels(styles)
    values = scores.matrix.to_numpy()
    widest = max(values[np.isfinite(values)].max(initial=0) * 1.5, 1)
    within = np.append(
        np.linspace(0, 0.01, 30, endpoint=False), np.geomspace(0.01, widest, _POINTS)
    )
    for label in styles:
        own = np.sort(scores.matrix[label].dropna())
        curve(axes, within, 100 * own.searchsorted(within, "right") / len(own), styles, label)
    logarithmic(axes, "x", linear_below=0.01)
    axes.set(xlabel="excess over the best known makespan (%)", ylabel="instances (%)")
    axes.set(xlim=(0, widest), ylim=(-3, 103))
    caption = (
        "The share of its instances on which a solver's mean makespan is within a given excess. "
        "Higher is better. An instance with no schedule is never within."
    )
    return CaptionedFigure("profile", "Performance profile", caption, figure)


def proved_over_time(scores: Scores, styles: LineStyles) -> CaptionedFigure:
    figure, (axes,) = panels(styles)
    runs, clock = scores.runs, _clock(scores)
    share = 1 / runs.groupby(["instance_id", "label"])["seed"].transform("size")
    for label in styles:
        proved = runs["proved"] & (runs["label"] == label)
        curve(axes, clock, _sum_until(clock, runs["seconds"][proved], share[proved]), styles, label)
    logarithmic(axes, "x")
    total = len(scores.matrix)
    axes.set(xlabel="seconds", ylabel=f"instances proved, of {total:,}")
    axes.set_ylim(-0.03 * total, 1.03 * total)
    caption = (
        "Instances whose run had ended, proven optimal, by a given time. Each seed counts for its "
        "share. A heuristic has a proof only when it meets the bound that every run is given."
    )
    return CaptionedFigure("proved", "Instances proved over time", caption, figure)


def convergence(scores: Scores, styles: LineStyles) -> CaptionedFigure:
    figure, (axes,) = panels(styles)
    clock, (run, seconds, fall) = _clock(scores), scores.improvements
    for label in styles:
        own = (scores.runs["label"] == label).to_numpy()
        fallen = _sum_until(clock, seconds[own[run]], fall[own[run]]) / own.sum()
        curve(axes, clock, 100 * np.maximum(1 - fallen, 0), styles, label)
    logarithmic(axes, "x")
    logarithmic(axes, "y", linear_below=0.01)
    axes.set(xlabel="seconds", ylabel="mean primal gap (%)", ylim=(-0.002, 130))
    caption = (
        "(makespan - best known) / makespan as the runs went on, averaged over all of a solver's "
        "runs. A run counts 100% until it has a schedule. Lower is better."
    )
    return CaptionedFigure("convergence", "Convergence", caption, figure)


def _clock(scores: Scores) -> np.ndarray:
    return np.geomspace(1e-4, max(scores.runs["seconds"].max() * 1.3, 0.01), _POINTS)


def _sum_until(clock: np.ndarray, seconds: np.ndarray, amounts: np.ndarray) -> np.ndarray:
    return np.bincount(clock.searchsorted(seconds), amounts, len(clock))[: len(clock)].cumsum()
