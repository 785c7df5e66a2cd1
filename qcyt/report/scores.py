"""A dataset's runs with their measures, and the same per instance with seeds aggregated."""

from functools import cached_property
from typing import NamedTuple

import numpy as np
import pandas as pd

from qcyt.experiment.dataset import Dataset
from qcyt.experiment.sources import FROM_FILE
from qcyt.problem.gaps import certified_gap, excess, paper_gap

INSTANCE = ["family", "containers", "trucks", "instance", "instance_id"]


class Improvements(NamedTuple):
    """All traces in a row: from `seconds` on, run number `run` had a schedule this far off."""

    run: np.ndarray
    seconds: np.ndarray
    fall: np.ndarray  # of the primal gap, which begins at 1


class Scores:
    """Excess and gaps are in percent. Where a run has no schedule they are NaN."""

    def __init__(self, dataset: Dataset) -> None:
        self.dataset = dataset
        runs = dataset._runs_without_orders.copy()
        runs["best"] = runs.groupby("instance_id")["makespan"].transform("min")
        runs["scheduled"] = runs["makespan"].notna()
        runs["proved"] = runs["status"] == "optimal"
        runs["excess"] = 100 * excess(runs["makespan"], runs["best"])
        runs["gap"] = 100 * certified_gap(runs["makespan"], runs["lower_bound"])
        self.runs = runs
        runs["primal_integral"] = 100 * self._primal_integrals()

    @property
    def all_generated(self) -> bool:
        return bool((self.runs["family"] != FROM_FILE).all())

    @cached_property
    def labels(self) -> list[str]:
        """The solvers, best first: by mean rank, then by proofs, then by time."""
        per_solver = self.runs.groupby("label")
        order = pd.DataFrame(
            {
                "rank": self.mean_ranks.round(9),
                "unproved": -per_solver["proved"].mean(),
                "seconds": per_solver["seconds"].mean(),
            }
        )
        return list(order.sort_values(list(order.columns)).index)

    @cached_property
    def per_instance(self) -> pd.DataFrame:
        """A row per instance and solver."""
        return (
            self.runs.groupby([*INSTANCE, "label"], sort=False)
            .agg(
                method=("method", "first"),
                runs=("seed", "size"),
                scheduled=("scheduled", "sum"),
                proved=("proved", "sum"),
                hit_limit=("hit_limit", "any"),
                status=("status", "first"),
                best=("makespan", "min"),
                mean=("makespan", "mean"),
                spread=("makespan", "std"),
                bound=("lower_bound", "max"),
                excess=("excess", "mean"),
                seconds=("seconds", "mean"),
                time_limit=("time_limit", "first"),
            )
            .reset_index()
        )

    @cached_property
    def matrix(self) -> pd.DataFrame:
        """Mean excess by instance and solver: infinite if a seed found nothing, NaN if not run."""
        cells = self.per_instance
        score = cells["excess"].round(9).where(cells["scheduled"] == cells["runs"], np.inf)
        return cells.assign(score=score).pivot(index="instance_id", columns="label", values="score")

    @cached_property
    def mean_ranks(self) -> pd.Series:
        """Over the instances that all solvers ran or, if there are none, each over its own."""
        shared = self.matrix.dropna()
        return (shared if len(shared) else self.matrix).rank(axis=1).mean()

    @cached_property
    def improvements(self) -> Improvements:
        traces = self.runs[["trace_seconds", "trace_makespan", "best"]]
        points = traces.explode(["trace_seconds", "trace_makespan"]).astype(float).dropna()
        gap = paper_gap(points["trace_makespan"], points["best"])
        fall = gap.groupby(level=0).shift(fill_value=1.0) - gap
        return Improvements(
            points.index.to_numpy(int), points["trace_seconds"].to_numpy(), fall.to_numpy()
        )

    def _primal_integrals(self) -> np.ndarray:
        """The primal gap, averaged over the time limit (Berthold's integral, divided by it)."""
        limits = self.runs["time_limit"]
        horizon = limits.where(np.isfinite(limits), self.runs["seconds"].max()).to_numpy()
        run, seconds, fall = self.improvements
        enjoyed = fall * np.clip(1 - seconds / np.maximum(horizon[run], 1e-9), 0, 1)
        return np.maximum(1 - np.bincount(run, enjoyed, minlength=len(horizon)), 0)
