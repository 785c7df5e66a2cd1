"""Sweeps that a test can stop in the middle, without relying on any speed."""

import json
import os
import shutil
from pathlib import Path

import pandas as pd
import pytest

from tests.processes import running, wait_until
from tests.support import cli


def need(condition, what):
    if not condition:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"needs {what}")


class GatedSweep:
    """Its first `free_seeds` runs end at once, and the others wait until `open` is called."""

    def __init__(self, project, notes, runs, free_seeds=0, output="out"):
        shutil.copy(Path(__file__).with_name("gated.py"), project)
        notes.mkdir()
        self.notes, self.runs, self.output = notes, runs, project / output
        self.overrides = [
            *("experiment=quick", "instances.sizes=[[6,2]]", f"seeds={list(range(runs))}"),
            *("solvers=[gated]", "solvers.gated.python=gated.py:solve", "time_limit=900"),
            *(f"solvers.gated.notes='{notes}'", f"solvers.gated.free_seeds={free_seeds}"),
            *(f"output={output}", "--no-report"),
        ]

    def held(self):
        notes = (json.loads(path.read_text()) for path in self.notes.glob("*.held"))
        return [note for note in notes if running(note["pid"])]

    def wait_until_held(self, count):
        return wait_until(lambda: len(held := self.held()) >= count and held, seconds=300)

    def open(self):
        (self.notes / "open").touch()

    def stored_runs(self):
        return pd.read_parquet(self.output / "runs")

    def stored(self):
        return self.stored_runs().set_index("run_id")["finished"]

    def assert_each_run_is_stored_once(self):
        runs = self.stored_runs()
        assert sorted(runs["seed"]) == list(range(self.runs))
        assert runs["error"].dropna().tolist() == []
        assert cli("verify", self.output).exit_code == 0
