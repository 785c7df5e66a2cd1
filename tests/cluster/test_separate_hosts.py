"""Nodes that share no network stack, project folder or kernel cache."""

import secrets
import subprocess
import sys

import pytest

from tests.cluster.hosts import two_hosts
from tests.cluster.support import GatedSweep
from tests.support import QCYT

pytestmark = pytest.mark.cluster


def test_a_sweep_goes_on_when_a_node_is_cut_off(tmp_path):
    project = tmp_path / "project"
    project.mkdir()
    sweep = GatedSweep(project, tmp_path / "notes", runs=12, free_seeds=4)
    with two_hosts() as (near, far):
        token = {"RAY_AUTH_TOKEN": secrets.token_hex(32)}
        near.environment |= token
        far.environment |= token | {"SLURM_CPUS_ON_NODE": "1"}
        for private in (project, far.environment["NUMBA_CACHE_DIR"], near.scratch):
            far.run("mount", "-t", "tmpfs", "own", private)

        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
        head = near.start(
            "head", sys.executable, "-m", "tests.cluster.ray_head", near.address, **pipes
        )
        address = head.stdout.readline().strip()
        assert address, near.said("head")
        node = ["-m", "qcyt.experiment.execution.slurm_node", address]
        assert far.start("node", sys.executable, *node, **pipes).stdout.readline(), far.said("node")

        overrides = [*sweep.overrides, f"ray.address={address}"]
        driver = near.start("driver", *QCYT, "run", *overrides, cwd=project)
        assert sorted(note["host"] for note in sweep.wait_until_held(2)) == ["n1", "n2"]
        assert far.run("ls", "-A", project) == ""
        assert far.run("find", far.environment["NUMBA_CACHE_DIR"], "-name", "*.nbc")

        # Without its address the node neither answers nor refuses.
        far.run("ip", "address", "flush", "dev", "cable")
        sweep.open()
        assert driver.wait(300) == 0, near.said("driver")
        assert "its runs go elsewhere" in near.said("driver")
    sweep.assert_each_run_is_stored_once()
