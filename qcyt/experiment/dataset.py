"""Reading a dataset, finished or not."""

import os
from functools import cached_property
from pathlib import Path
from typing import Any

import pandas as pd

from qcyt.experiment.labels import instance_labels, solver_labels
from qcyt.experiment.layout import RUN_SCHEMA, Layout, read_json
from qcyt.experiment.refuting import refutations, withdrawn
from qcyt.formats.reading import read
from qcyt.problem.errors import InputError
from qcyt.problem.instance import Instance
from qcyt.problem.schedule import Schedule
from qcyt.problem.timing import indices_of, schedule_of


class Dataset:
    """The runs and instances in a folder that `qcyt run` wrote."""

    def __init__(self, folder: str | os.PathLike[str]) -> None:
        self.folder = Path(folder)
        self._layout = Layout(self.folder)
        self._layout.read_manifest()

    @cached_property
    def runs(self) -> pd.DataFrame:
        """A row per run: the stored columns, and a `label` that tells apart a solver's settings."""
        return self._labelled(RUN_SCHEMA.names)

    def instance(self, instance_id: str) -> Instance:
        return read(self._layout.instance(instance_id))

    def schedule(self, run_id: str) -> Schedule:
        rows = self._layout.read_runs(["run_id", "instance_id", "order"], run_id).to_pylist()
        if not rows or rows[0]["order"] is None:
            raise InputError(f"{self.folder}: no run {run_id!r} with a schedule")
        instance = self.instance(rows[0]["instance_id"])
        return schedule_of(instance, indices_of(instance, rows[0]["order"]))

    @cached_property
    def _runs_without_orders(self) -> pd.DataFrame:
        return self._labelled([name for name in RUN_SCHEMA.names if name != "order"])

    @cached_property
    def _sweeps(self) -> list[dict[str, Any]]:
        """The record of each command that wrote here, oldest first."""
        records = map(read_json, self._layout.sweeps.glob("[!.]*.json"))
        return sorted(records, key=lambda record: record["started"])

    def _labelled(self, columns: list[str]) -> pd.DataFrame:
        stored = self._layout.read_runs(columns)
        runs = withdrawn(stored, refutations(stored)).to_pandas()
        runs["instance"] = runs["instance_id"].map(instance_labels(runs)).astype(str)
        runs["label"] = runs["variant_id"].map(solver_labels(runs)).astype(str)
        by = ["family", "containers", "trucks", "instance", "label", "seed"]
        return runs.sort_values(by, ignore_index=True)

    def __repr__(self) -> str:
        return f"<Dataset {str(self.folder)!r}>"


def load(folder: str | os.PathLike[str]) -> Dataset:
    """Opens a dataset."""
    return Dataset(folder)
