"""Means over seeds, with bands from each instance's lowest seed to its highest."""

import pandas as pd

from qcyt.report.shared import Shared

BAND_OF_MEANS = "the mean of each instance's lowest value to the mean of its highest"


def seed_ranges(runs: pd.DataFrame, measure: str) -> pd.DataFrame:
    """A row per instance and solver."""
    seeds = runs.groupby(["instance_id", "label"], sort=False)[measure]
    return seeds.agg(low="min", mean="mean", high="max").reset_index()


def mean_ranges(ranges: pd.DataFrame, shared: Shared) -> pd.DataFrame:
    """A row per solver, NaN where it is left out. Each instance weighs the same."""
    means = shared.of_rows(ranges).groupby("label")[["low", "mean", "high"]].mean()
    return means.reindex(pd.Index(ranges["label"].unique(), name="label"))
