"""A dataset's runs and commands, as the report and the other tools need them."""

from functools import cached_property
from pathlib import Path
from typing import Any

import pandas as pd

from qcyt.dataset.false_bounds import refutations, withdrawn
from qcyt.dataset.labels import (
    instance_names,
    made_distinct,
    solver_labels,
    solver_names,
    variant_facts,
)
from qcyt.dataset.layout import RUN_SCHEMA, SCHEDULE_COLUMNS, Layout, read_json


class Reader:
    def __init__(self, folder: Path) -> None:
        self.layout = Layout(folder)
        self.layout.read_manifest()

    @cached_property
    def runs_without_orders(self) -> pd.DataFrame:
        return self.labelled([name for name in RUN_SCHEMA.names if name not in SCHEDULE_COLUMNS])

    @cached_property
    def sweeps(self) -> list[dict[str, Any]]:
        """The record of each command that wrote here, oldest first."""
        records = map(read_json, self.layout.sweeps.glob("[!.]*.json"))
        return sorted(records, key=lambda record: record["started"])

    @cached_property
    def instance_names(self) -> dict[str, str]:
        """By id, as stored, so several may share a name."""
        runs = self.runs_without_orders
        labels = dict(zip(runs["instance_id"].tolist(), runs["instance"].tolist(), strict=True))
        return {key: label.removesuffix(f" [{key[:6]}]") for key, label in labels.items()}

    def labelled(self, columns: list[str]) -> pd.DataFrame:
        stored = self.layout.read_runs(columns)
        runs = withdrawn(stored, refutations(stored)).to_pandas()
        solvers = solver_labels(solver_names(runs), variant_facts(runs))
        return with_labels(runs, made_distinct(instance_names(runs)), solvers)


def with_labels(
    runs: pd.DataFrame, instances: dict[str, str], solvers: dict[str, str]
) -> pd.DataFrame:
    """In the order of the tables. The labels are by instance id and by variant id."""
    runs = runs.assign(
        instance=runs["instance_id"].map(instances).astype(str),
        label=runs["variant_id"].map(solvers).astype(str),
    )
    by = ["family", "containers", "cranes", "trucks", "instance", "label", "seed"]
    return runs.sort_values(by, ignore_index=True)
