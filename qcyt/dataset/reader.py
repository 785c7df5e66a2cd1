"""A dataset's runs and commands, as the report and the other tools need them."""

from functools import cached_property
from pathlib import Path
from typing import Any

import pandas as pd

from qcyt.dataset.false_bounds import refutations, withdrawn
from qcyt.dataset.labels import instance_labels, solver_labels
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

    def labelled(self, columns: list[str]) -> pd.DataFrame:
        stored = self.layout.read_runs(columns)
        runs = withdrawn(stored, refutations(stored)).to_pandas()
        runs["instance"] = runs["instance_id"].map(instance_labels(runs)).astype(str)
        runs["label"] = runs["variant_id"].map(solver_labels(runs)).astype(str)
        by = ["family", "containers", "cranes", "trucks", "instance", "label", "seed"]
        return runs.sort_values(by, ignore_index=True)
