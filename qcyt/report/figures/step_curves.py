"""Figures that follow a threshold or the clock, over the instances that all solvers attempted."""

from collections.abc import Callable

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from qcyt.report.figures.axes import NEGLIGIBLE, fitted, logarithmic, percentages
from qcyt.report.figures.captioned import CaptionedFigure, charted
from qcyt.report.figures.chart import Panel
from qcyt.report.figures.line_styles import LineStyles
from qcyt.report.figures.seeds import seed_ranges
from qcyt.report.scores import Scores
from qcyt.report.shared import limits_in_words

_POINTS = 100
_FIRST_SECONDS = 0.01  # before this, a curve shows only how soon a process gets going
_LEAST_SPAN = 30  # the clock's end over its start


def performance_profile(scores: Scores, styles: LineStyles) -> CaptionedFigure:
    runs = _shared_runs(scores)
    ranges = seed_ranges(runs.assign(excess=runs["excess"].round(9).fillna(np.inf)), "excess")
    matrix = scores.coverage.attempted.of_matrix(scores.matrix)
    within = _thresholds(runs["excess"])

    def share(excess: pd.Series) -> np.ndarray:
        return 100 * np.sort(excess).searchsorted(within, "right") / len(excess)

    def dress(axes: Axes, shown: pd.DataFrame) -> None:
        none_until = shown.index[shown["high"] > 0].min()
        all_from = np.max(shown.index[shown["low"] < 100].to_numpy(), initial=1)
        fitted(axes, "x", none_until, 1.1 * all_from, NEGLIGIBLE)
        axes.set(xlabel="excess over the best known makespan (%)", ylabel="instances (%)")
        axes.set_ylim(-3, 103)

    lines = {
        label: pd.DataFrame(
            {"low": share(own["high"]), "mean": share(matrix[label]), "high": share(own["low"])},
            within,
        )
        for label, own in ranges.groupby("label")
    }
    panel = Panel(lines, dress, "curves")
    caption = (
        "The share of instances on which a solver's mean makespan is within a given excess over "
        f"{scores.best_in_words}. Higher is better. An instance with no schedule is never within."
    )
    band = "the share with each instance's worst seed to the share with its best"
    drawn = _charted(scores, panel, styles, caption, band)
    return CaptionedFigure("profile", "Performance profile", *drawn)


def proved_over_time(scores: Scores, styles: LineStyles) -> CaptionedFigure:
    runs, total = _shared_runs(scores), len(scores.coverage.attempted.instances)
    clock, seconds = _clock(runs), runs.loc[runs["proved"], "seconds"]
    proofs = pd.DataFrame({"seconds": seconds, "amount": 1.0})

    def dress(axes: Axes, shown: pd.DataFrame) -> None:
        _time_axis(axes, clock)
        axes.set(ylabel=f"instances proved, of {total:,}", ylim=(-0.03 * total, 1.03 * total))
        axes.yaxis.set_major_locator(MaxNLocator(6, integer=True))

    panel = Panel(_over_time(runs, proofs, clock, lambda proved: total * proved), dress, "curves")
    caption = (
        "Instances whose run had ended, proven optimal, by a given time. Each seed counts for its "
        "share. A heuristic has a proof only when it meets the bound that every run is given."
    ) + _lateness(runs, proofs)
    band = "the instances that every seed had proved to those that any seed had"
    drawn = _charted(scores, panel, styles, caption, band)
    return CaptionedFigure("proved", "Instances proved over time", *drawn)


def convergence(scores: Scores, styles: LineStyles) -> CaptionedFigure:
    runs, (run, seconds, fall) = _shared_runs(scores), scores.improvements
    clock, falls = _clock(runs), pd.DataFrame({"seconds": seconds, "amount": fall}, run)
    falls = falls[falls.index.isin(runs.index)]

    def dress(axes: Axes, shown: pd.DataFrame) -> None:
        _time_axis(axes, clock)
        percentages(axes, shown)
        axes.set_ylabel("mean primal gap (%)")

    lines = _over_time(runs, falls, clock, lambda fallen: 100 * np.maximum(1 - fallen, 0))
    panel = Panel(lines, dress, "curves")
    caption = (
        "(makespan - best known) / makespan as the runs went on, averaged over seeds and then "
        f"instances. The best known is {scores.best_in_words}. A run counts 100% until it has a "
        "schedule. Lower is better."
    ) + _lateness(runs, falls)
    band = "the mean of each instance's best seed at that time to the mean of its worst"
    drawn = _charted(scores, panel, styles, caption, band)
    return CaptionedFigure("convergence", "Convergence", *drawn)


def _shared_runs(scores: Scores) -> pd.DataFrame:
    return scores.coverage.attempted.of_rows(scores.runs[~scores.runs["refused"]])


def _charted(
    scores: Scores, panel: Panel, styles: LineStyles, caption: str, band: str
) -> tuple[str, Figure]:
    limits = limits_in_words(_shared_runs(scores)["time_limit"])
    scope = f"{limits}. {scores.coverage.attempted.describe('attempted')}."
    return charted([panel], styles, caption, band, scope)


def _thresholds(excess: pd.Series) -> np.ndarray:
    widest = max(1.5 * excess.fillna(0).max(), 1)
    linear = np.linspace(0, NEGLIGIBLE, _POINTS // 4, endpoint=False)
    return np.append(linear, np.geomspace(NEGLIGIBLE, widest, _POINTS))


def _ends(runs: pd.DataFrame) -> pd.Series:
    """Each run's time limit, or for one that had none, the longest time of any."""
    longest = runs["seconds"].max()
    return runs["time_limit"].replace(np.inf, longest).clip(lower=_FIRST_SECONDS)


def _clock(runs: pd.DataFrame) -> np.ndarray:
    ends = _ends(runs).unique()
    first = min(_FIRST_SECONDS, ends.min() / _LEAST_SPAN)
    return np.union1d(np.geomspace(first, ends.max(), _POINTS), ends)


def _time_axis(axes: Axes, clock: np.ndarray) -> None:
    logarithmic(axes, "x")
    decades = 10.0 ** np.arange(np.ceil(np.log10(clock[0])), np.log10(clock[-1] / 1.9))
    axes.set(xlabel="seconds", xticks=[*decades, clock[-1]], xlim=(clock[0], clock[-1]))


def _over_time(
    runs: pd.DataFrame,
    events: pd.DataFrame,
    clock: np.ndarray,
    measure: Callable[[np.ndarray], np.ndarray],
) -> dict[str, pd.DataFrame]:
    """Each solver's mean `measure` of the amounts that a run had gathered, up to its time limit.

    `events` has `seconds` and `amount`, and the index of `runs`.
    """
    lines = {}
    for label, own in runs.assign(end=_ends(runs)).groupby("label"):
        times = clock[clock <= own["end"].max()]
        happened = events[events.index.isin(own.index)]
        moments = np.minimum(times.searchsorted(happened["seconds"]), len(times) - 1)
        gathered = np.zeros((len(own), len(times)))
        np.add.at(gathered, (own.index.get_indexer(happened.index), moments), happened["amount"])
        values = pd.DataFrame(measure(gathered.cumsum(axis=1)).round(9), columns=times)
        seeds = values.groupby(own["instance_id"].to_numpy())
        ends = {"low": seeds.min(), "mean": seeds.mean(), "high": seeds.max()}
        lines[label] = pd.DataFrame({name: each.mean() for name, each in ends.items()})
    return lines


def _lateness(runs: pd.DataFrame, events: pd.DataFrame) -> str:
    """The tables count these, so a curve must too."""
    late = events["seconds"].to_numpy() > runs.loc[events.index, "time_limit"].to_numpy()
    return " What a run handed in after its limit is drawn at the limit." * bool(late.any())
