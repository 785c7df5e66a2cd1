"""A Ray node on each node of a Slurm allocation, for as long as the driver needs them."""

import ipaddress
import logging
import os
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import IO

from qcyt.problem.errors import InputError

log = logging.getLogger("qcyt")

READY, _FAILED = "qcyt-node-ready", "qcyt-node-failed"
_NODE = "qcyt.experiment.execution.slurm_node"
_LOOPBACK = "127.0.0.1"
_END_SECONDS = 10
# The job's own division into tasks, which would confine each node to a part of its cores.
_TASK_SETTINGS = (
    *("SLURM_CPUS_PER_TASK", "SRUN_CPUS_PER_TASK", "SLURM_TRES_PER_TASK", "SLURM_EXACT"),
    *("SLURM_NTASKS", "SLURM_NPROCS", "SLURM_NTASKS_PER_NODE", "SLURM_DISTRIBUTION"),
)


def allocated_nodes() -> int:
    nodes = os.environ.get("SLURM_JOB_NUM_NODES", "")
    if not ("SLURM_JOB_ID" in os.environ and nodes.isdigit()):
        raise InputError(
            "ray=slurm works only inside a Slurm allocation. Submit the file that `qcyt init` "
            "writes, as in `sbatch sweep.sbatch experiment=mine`, or start with `salloc`"
        )
    if not shutil.which("srun"):
        raise InputError("ray=slurm needs Slurm's srun, which is not on the PATH")
    return int(nodes)


def driver_address(patience: float) -> str:
    """This machine as the nodes see it. Its name may lead to loopback or to another network."""
    if allocated_nodes() == 1 and "SLURMD_NODENAME" in os.environ:
        return _LOOPBACK
    with _on_each_node("printenv", "SLURM_LAUNCH_NODE_IPADDR") as (srun, output):
        with suppress(subprocess.TimeoutExpired):
            srun.wait(patience)
        if srun.poll() != 0 or not (seen := _words(output)):
            raise InputError("srun could not run a command on this job's nodes")
    return next((one for one in seen if not ipaddress.ip_address(one).is_loopback), _LOOPBACK)


@contextmanager
def ray_nodes(head: str, patience: float) -> Iterator[None]:
    """Enters once all have joined. The token travels in the environment, which is private."""
    nodes, deadline = allocated_nodes(), time.monotonic() + patience
    # The shell speaks for a node on which not even Python starts.
    reporting = ("sh", "-c", f'trap : TERM; "$@" || echo {_FAILED}', "sh")
    log.warning("starting Ray on %d Slurm %s", nodes, "node" if nodes == 1 else "nodes")
    with _on_each_node(*reporting, sys.executable, "-P", "-m", _NODE, head) as (srun, output):
        while (ready := (said := _words(output)).count(READY)) < nodes:
            if _FAILED in said or srun.poll() is not None:
                raise InputError("Ray did not start on one of this job's nodes; see above for why")
            if time.monotonic() > deadline:
                late = f"within {patience:g} s (ray.wait_seconds)"
                raise InputError(f"only {ready} of this job's {nodes} nodes joined {late}")
            time.sleep(0.1)
        yield


@contextmanager
def _on_each_node(*command: str) -> Iterator[tuple[subprocess.Popen[bytes], IO[bytes]]]:
    """The commands' standard input closes when this block ends, or the driver dies."""
    nodes = allocated_nodes()
    one_each = [f"--nodes={nodes}", f"--ntasks={nodes}", "--ntasks-per-node=1"]
    all_cores = ["--whole", "--overlap", "--cpu-bind=none"]
    independent = ["--no-kill", "--kill-on-bad-exit=0", "--wait=0", "--mpi=none"]
    plain = ["--export=ALL", "--input=all", "--quiet", "--job-name=qcyt-ray"]
    with tempfile.TemporaryFile() as output:
        srun = subprocess.Popen(
            ["srun", *one_each, *all_cores, *independent, *plain, *command],
            stdin=subprocess.PIPE,
            stdout=output,
            env={
                name: value
                for name, value in os.environ.items()
                if name not in (*_TASK_SETTINGS, "SLURM_LABELIO")
            },
            start_new_session=True,  # Ctrl-C is for the driver, which has runs to store first
        )
        try:
            yield srun, output
        finally:
            _end(srun)


def _end(srun: subprocess.Popen[bytes]) -> None:
    assert srun.stdin
    srun.stdin.close()
    for insist in (srun.terminate, srun.kill):  # a node that is cut off never answers
        with suppress(subprocess.TimeoutExpired):
            srun.wait(_END_SECONDS)
            return
        insist()
    srun.wait()


def _words(output: IO[bytes]) -> list[str]:
    """Without a seek, as srun writes at the same offset."""
    size = os.fstat(output.fileno()).st_size
    return os.pread(output.fileno(), size, 0).decode(errors="replace").split()
