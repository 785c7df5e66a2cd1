"""One Ray node of a Slurm job: `python -m qcyt.experiment.execution.slurm_node HEAD:PORT`.

It lasts until its standard input closes or SIGTERM comes, and leaves no process or file.
"""

import os
import socket
import sys
import tempfile
from contextlib import suppress

import psutil

from qcyt.experiment.execution.cluster import offline_ray, private_ray_folder, start_node
from qcyt.experiment.execution.slurm import READY
from qcyt.experiment.execution.termination import unwinding_on_sigterm
from qcyt.runner.machine import available_cores


def serve(head: str) -> None:
    cores = min(int(os.environ["SLURM_CPUS_ON_NODE"]), available_cores())
    with (
        unwinding_on_sigterm(),
        private_ray_folder() as folder,
        tempfile.TemporaryDirectory(prefix="qcyt-", ignore_cleanup_errors=True) as scratch,
        offline_ray() as ray,
    ):
        os.environ["TMPDIR"] = scratch
        try:
            start_node(ray, head, _address_towards(head), cores, folder)
            print(READY, flush=True)
            sys.stdin.read()
        finally:
            _end_descendants()


def _address_towards(head: str) -> str:
    """Connecting a datagram socket picks a route, and sends nothing."""
    host, _, port = head.rpartition(":")
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    with socket.socket(family, socket.SOCK_DGRAM) as probe:
        probe.connect((host.strip("[]"), int(port)))
        return probe.getsockname()[0]


def _end_descendants() -> None:
    descendants = psutil.Process().children(recursive=True)
    for process in descendants:
        with suppress(psutil.Error):
            process.kill()
    psutil.wait_procs(psutil.Process().children(), timeout=5)


if __name__ == "__main__":
    serve(sys.argv[1])
