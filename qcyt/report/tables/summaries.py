"""Tables that suit any dataset."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from qcyt.report.scores import Scores
from qcyt.report.statistics import MIN_INSTANCES, PairComparison, interval
from qcyt.report.tables.table import Table

_EXCESS = "Excess is (makespan - best known) / best known."
_MEANS = (
    f"{_EXCESS} The certified gap is (makespan - own bound) / makespan. Their means cover the "
    "scheduled runs. Time and the primal integral cover all runs, time-outs included; the integral "
    "is the mean of (makespan - best known) / makespan over the time limit, counting 100% "
    "until there is a schedule."
)


def summary_tables(scores: Scores, pairs: list[PairComparison]) -> Iterator[Table]:
    yield Table("summary", "Solvers", _MEANS, _summary(scores, []))
    if pairs:
        yield _ranking(scores)
        yield _pairs(pairs)
    yield Table("by_size", "Solvers by size", _MEANS, _summary(scores, ["containers"]))
    if scores.runs["family"].nunique() > 1:
        yield Table("by_family", "Solvers by family", _MEANS, _summary(scores, ["family"]))
    yield _instances(scores)
    yield _failures(scores)


def _summary(scores: Scores, keys: list[str]) -> pd.DataFrame:
    solver = pd.Categorical(scores.runs["label"], scores.labels)
    groups = scores.runs.assign(solver=solver).groupby([*keys, "solver"], observed=True)
    measures = {
        "runs": ("seed", "size"),
        "scheduled": ("scheduled", "sum"),
        "proved": ("proved", "sum"),
        "hit limit": ("hit_limit", "sum"),
        "excess (%)": ("excess", "mean"),
        "certified gap (%)": ("gap", "mean"),
        "time (s)": ("seconds", "mean"),
        "primal integral (%)": ("primal_integral", "mean"),
    }
    return groups.agg(**measures).reset_index().astype({"solver": str})


def _ranking(scores: Scores) -> Table:
    matrix = scores.matrix
    common = matrix[np.isfinite(matrix).all(axis=1)]
    rows = [
        [label, scores.mean_ranks[label], common[label].mean(), *interval(common[label].to_numpy())]
        for label in scores.labels
    ]
    note = (
        f"Seeds are averaged first. Ranks cover the {len(matrix.dropna()):,} instances that all "
        f"solvers ran, with no schedule ranking last. Excess covers the {len(common):,} on which "
        f"all had a schedule, with a 95% bootstrap interval if they are at least {MIN_INSTANCES}."
    )
    columns = ["solver", "mean rank", "excess (%)", "low (%)", "high (%)"]
    return Table(
        "ranking", "Ranking", note, pd.DataFrame(rows, columns=columns), {"mean rank": ".2f"}
    )


def _pairs(pairs: list[PairComparison]) -> Table:
    names = {"both": "both scheduled", "lead": "lead (%)", "low": "low (%)", "high": "high (%)"}
    note = (
        "Counts are instances, with seeds averaged first; no schedule loses. The lead is how much "
        "lower the first's excess is where both had a schedule, with a 95% bootstrap interval. "
        "p is from Wilcoxon's signed-rank test with Holm's correction; n/a means too thin, "
        f"with fewer than {MIN_INSTANCES} instances that are not ties."
    )
    return Table("pairs", "Pairs", note, pd.DataFrame(pairs).rename(columns=names), {"p": ".2g"})


def _instances(scores: Scores) -> Table:
    kept = ["instance", "containers", "trucks", "label", "runs", "scheduled", "proved"]
    kept += ["best", "mean", "spread", "bound", "excess", "seconds"]
    names = {"label": "solver", "excess": "excess (%)", "seconds": "time (s)"}
    note = (
        "Best, mean, spread (the standard deviation) and excess cover the scheduled seeds; "
        f"time covers all. The bound is the best that the solver's runs gave. {_EXCESS}"
    )
    frame = scores.per_instance[kept].rename(columns=names)
    return Table("instances", "Every instance", note, frame, {"mean": ".1f", "spread": ".1f"})


def _failures(scores: Scores) -> Table:
    runs = scores.runs
    failed = runs[runs["error"].notna() | ~runs["scheduled"]]
    cause = failed["error"].fillna("no schedule within the time limit")
    # Errors that differ only in their figures have one cause.
    kind = cause.str.replace(r"\d[\d,.]*", "", regex=True)
    groups = failed.assign(solver=failed["label"], cause=cause, kind=kind).groupby(
        ["solver", "status", "kind"]
    )
    frame = groups.agg(
        runs=("seed", "size"), example=("instance", "first"), cause=("cause", "first")
    )
    note = "Runs with an error or without a schedule." if len(failed) else "No run failed."
    return Table("failures", "Failures", note, frame.reset_index().drop(columns="kind"))
