"""Real Ray nodes on loopback that come and go during a sweep."""

import subprocess
from contextlib import contextmanager

import pandas as pd
import pytest

from qcyt.experiment.execution.cluster import offline_ray
from tests.cluster.support import GatedSweep
from tests.processes import wait_until
from tests.support import QCYT

pytestmark = pytest.mark.cluster


@pytest.fixture
def cluster(tmp_path, monkeypatch):
    """A head without cores, as an autoscaling cluster begins."""
    monkeypatch.chdir(tmp_path)
    with offline_ray():
        from ray.cluster_utils import Cluster

        nodes = Cluster(initialize_head=True, head_node_args={"num_cpus": 0})
        try:
            yield nodes
        finally:
            nodes.shutdown()


@contextmanager
def sweeping(cluster, tmp_path, *overrides):
    """Yields the driver, and a function that gives what it has said."""
    log = tmp_path / "driver.log"
    with log.open("w") as file:
        command = [*QCYT, "run", *overrides, f"ray.address={cluster.address}"]
        driver = subprocess.Popen(command, stderr=file)
    try:
        yield driver, log.read_text
    finally:
        driver.kill()
        driver.wait()


def demanded_cores(cluster):
    """The widths of the tasks that an autoscaler would now find nodes for."""
    from ray.autoscaler.v2.sdk import get_cluster_status

    demands = get_cluster_status(cluster.address).resource_demands.ray_task_actor_demand
    return {entry.bundle["CPU"] for demand in demands for entry in demand.bundles_by_count}


def test_a_sweep_asks_an_empty_cluster_for_nodes_and_waits_again_for_a_lost_one(cluster, tmp_path):
    sweep = GatedSweep(tmp_path, tmp_path / "notes", runs=4)
    with sweeping(cluster, tmp_path, *sweep.overrides, "threads=2") as (driver, said):
        wait_until(lambda: "for a node with 2 cores (the widest has 0; runs left: 4)" in said())
        wait_until(lambda: demanded_cores(cluster) == {2})
        cluster.add_node(num_cpus=1)
        wide = cluster.add_node(num_cpus=2)
        sweep.wait_until_held(1)
        cluster.remove_node(wide, allow_graceful=False)
        wait_until(lambda: "for a node with 2 cores (the widest has 1; runs left: 4)" in said())
        sweep.open()
        cluster.add_node(num_cpus=2)
        assert driver.wait(300) == 0, said()
    sweep.assert_each_run_is_stored_once()
    assert set(sweep.stored_runs()["threads"]) == {2}


def test_without_its_wide_node_a_sweep_does_the_narrow_runs_and_gives_up(cluster, tmp_path):
    cluster.add_node(num_cpus=1)
    wide = cluster.add_node(num_cpus=2)
    sweep = GatedSweep(tmp_path, tmp_path / "notes", runs=6)
    overrides = [*sweep.overrides, "solvers.gated.threads=[2,1]", "ray.wait_seconds=1"]
    with sweeping(cluster, tmp_path, *overrides) as (driver, said):
        sweep.wait_until_held(1)
        cluster.remove_node(wide, allow_graceful=False)
        sweep.open()
        assert driver.wait(300) == 2, said()
        assert "gave up after 1 s without a node with 2 cores" in said()
    runs = sweep.stored_runs()
    assert (list(runs["threads"]), runs["error"].count()) == ([1] * 6, 0)


def test_an_enumeration_on_all_threads_uses_a_node_that_joins(cluster, tmp_path):
    """No part of this instance ends within the limit, so the first lane is busy throughout."""
    cluster.add_node(num_cpus=1)
    long = ["experiment=quick", "instances.sizes=[[30,3]]", "solvers=[eea]", "time_limit=20"]
    with sweeping(cluster, tmp_path, *long, "output=out", "--no-report") as (driver, said):
        wait_until(lambda: list(tmp_path.glob("out/instances/[!.]*")))
        cluster.add_node(num_cpus=1)
        assert driver.wait(300) == 0, said()
    (run,) = pd.read_parquet("out/runs").itertuples()
    assert (run.threads, run.status) == (2, "feasible")
