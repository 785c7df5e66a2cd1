"""A dataset as users see it, finished or not."""

import os
from functools import cached_property
from pathlib import Path

import pandas as pd

from qcyt.dataset.layout import RUN_SCHEMA, SCHEDULE_COLUMNS
from qcyt.dataset.outcomes import stored_schedule
from qcyt.dataset.reader import Reader
from qcyt.formats.reading import read
from qcyt.problem.errors import InputError
from qcyt.problem.instance import Instance
from qcyt.problem.notebook import html_table
from qcyt.problem.schedule import Schedule


class Dataset:
    """The runs and instances in a folder that `qcyt run` wrote."""

    def __init__(self, folder: str | os.PathLike[str]) -> None:
        self.folder = Path(folder)
        self._reader = Reader(self.folder)

    @cached_property
    def runs(self) -> pd.DataFrame:
        """A row per run: the stored columns, and a `label` that tells apart a solver's settings."""
        return self._reader.labelled(RUN_SCHEMA.names)

    def instance(self, instance_id: str) -> Instance:
        return read(self._reader.layout.instance(instance_id))

    def schedule(self, run_id: str) -> Schedule:
        columns = ["run_id", "instance_id", *SCHEDULE_COLUMNS]
        rows = self._reader.layout.read_runs(columns, run_id).to_pylist()
        if not rows or rows[0]["order"] is None:
            raise InputError(f"{self.folder}: no run {run_id!r} with a schedule")
        return stored_schedule(self.instance(rows[0]["instance_id"]), rows[0])

    def __repr__(self) -> str:
        return f"<Dataset {str(self.folder)!r}>"

    def _repr_html_(self) -> str:
        runs = self._reader.runs_without_orders
        counts = pd.crosstab(runs["label"], runs["status"])
        size = f"{len(runs):,} runs on {runs['instance_id'].nunique():,} instances"
        note = f"{size}, in {self.folder}. See .runs, qcyt.tables() and qcyt.figures()."
        return html_table(["solver", *counts], counts.itertuples(), note)


def load(folder: str | os.PathLike[str]) -> Dataset:
    """Opens a dataset."""
    return Dataset(folder)


def reader_of(dataset: Dataset) -> Reader:
    """Its internal view."""
    return dataset._reader
