"""Other tools read a dataset while a real sweep is writing it."""

import subprocess

import duckdb
import polars
import pytest

from tests.cluster.support import GatedSweep
from tests.processes import wait_until
from tests.support import QCYT

pytestmark = pytest.mark.cluster


def test_duckdb_and_polars_read_a_dataset_during_its_sweep(tmp_path):
    sweep = GatedSweep(tmp_path, tmp_path / "notes", runs=8, free_seeds=4)
    runs = sweep.output / "runs"

    def seeds():
        by_duckdb = duckdb.read_parquet(f"{runs}/*.parquet").df()
        return [sorted(rows["seed"]) for rows in (by_duckdb, polars.read_parquet(runs))]

    driver = subprocess.Popen([*QCYT, "run", *sweep.overrides, "ray.cpus=1"], cwd=tmp_path)
    try:
        sweep.wait_until_held(1)
        wait_until(lambda: len(sweep.stored()))
        assert all(0 < len(found) <= 4 and len(set(found)) == len(found) for found in seeds())
        sweep.open()
        assert driver.wait(300) == 0
    finally:
        driver.kill()
        driver.wait()
    assert seeds() == [list(range(8))] * 2
