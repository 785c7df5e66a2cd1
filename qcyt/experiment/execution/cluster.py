"""Ray, kept off the network unless a cluster is named. The only module that imports it."""

import logging
import os
import secrets
import socket
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import Any
from unittest.mock import patch

import psutil

from qcyt.experiment.design.config import Ray
from qcyt.experiment.execution import slurm
from qcyt.experiment.execution.termination import sigterm_held_back
from qcyt.experiment.execution.workers import Workers
from qcyt.problem.errors import InputError
from qcyt.runner.machine import available_cores, require_isolation

SLURM = "slurm"  # as an address: the nodes of the allocation that this process is in

_QUIET = {
    "RAY_USAGE_STATS_ENABLED": "0",
    "RAY_USAGE_STATS_REPORT_URL": "disabled",
    "RAY_OVERRIDE_RESOURCES": '{"TPU":0,"GPU":0}',  # or Ray asks a cloud service about them
    "RAY_ENABLE_UV_RUN_RUNTIME_ENV": "0",
    "RAY_worker_niceness": "0",  # Ray's default of 15 would skew timed runs
}
# Ray notes a cut-off node within a minute, but by default waits seven for the tasks that it had.
# Never ping more than once a minute: a worker would hang up, and a healthy long run be lost.
_KEEPALIVE = {
    "RAY_grpc_client_keepalive_time_ms": "65000",
    "RAY_grpc_client_keepalive_timeout_ms": "20000",
}
_LOOPBACK_ONLY = {"RAY_ENABLE_WINDOWS_OR_OSX_CLUSTER": "0"}
_NO_LOGS = {"logging_level": logging.ERROR, "log_to_driver": False}
_LONGEST_TEMP_FOLDER = 39  # characters, beyond which the names of Ray's sockets do not fit
_OBJECT_STORE_BYTES = 2**31


@contextmanager
def offline_ray(loopback: bool = True) -> Iterator[Any]:
    """The ray module, with each of its calls to the outside switched off.

    With `loopback`, Ray never looks for an address, and stays on 127.0.0.1 unless given one.
    """
    with ExitStack() as stack:
        settings = _KEEPALIVE | dict(os.environ) | _QUIET | (_LOOPBACK_ONLY if loopback else {})
        stack.enter_context(patch.dict(os.environ, settings))
        import ray

        # The variable is read on import, which the caller's program may have done already.
        stack.enter_context(patch("ray._private.ray_constants.ENABLE_RAY_CLUSTER", not loopback))
        # This server starts even without the dashboard, and probes cloud metadata services.
        stack.enter_context(patch("ray._private.node.Node.start_api_server"))
        yield ray


def refuse_if_unable(config: Ray) -> None:
    require_isolation("running an experiment")
    if config.address == SLURM:
        slurm.allocated_nodes()


@contextmanager
def connect(config: Ray) -> Iterator[Workers]:
    """Joins the cluster at `address`, or starts one. A Ray already running is left so."""
    foreign = None if config.address == SLURM else config.address
    loopback = foreign is None or foreign.startswith(("127.", "localhost", "[::1]"))
    with offline_ray(loopback) as ray, ExitStack() as stack:
        if ray.is_initialized():
            workers = Workers(ray, may_grow=foreign is not None)
            stack.callback(workers.cancel)
            yield workers
            return
        # Ray would answer SIGTERM with a dump of its native stack, and keep its handler for good.
        stack.enter_context(patch("ray._private.utils.set_sigterm_handler"))
        stack.enter_context(
            patch("ray._private.ray_constants.RAY_DISABLE_FAILURE_SIGNAL_HANDLER", True)
        )
        if foreign is not None:
            stack.callback(ray.shutdown)
            _join(ray, foreign)
        elif config.address == SLURM:
            stack.enter_context(_on_slurm(ray, config.wait_seconds))
        else:
            stack.enter_context(_head(ray, config.cpus or available_cores()))
        yield Workers(ray, may_grow=foreign is not None)


@contextmanager
def _on_slurm(ray: Any, patience: float) -> Iterator[None]:
    """The head gets no cores: all work is in Slurm's own tasks, which it confines and counts."""
    address = slurm.driver_address(patience)
    with private_ray_folder() as folder, ExitStack() as stack:
        # Slurm signals all of a job at once, and the driver would hang on a head that went first.
        with sigterm_held_back():
            head = stack.enter_context(_head(ray, 0, _node_ip_address=address, _temp_dir=folder))
        with slurm.ray_nodes(head, patience):
            yield


@contextmanager
def private_ray_folder() -> Iterator[str]:
    """For one job's sockets and logs on one node, which other jobs may share."""
    fits = len(tempfile.gettempdir()) + len("/qcyt-12345678") <= _LONGEST_TEMP_FOLDER
    with tempfile.TemporaryDirectory(
        prefix="qcyt-", dir=None if fits else "/tmp", ignore_cleanup_errors=True
    ) as folder:
        yield folder


def start_node(ray: Any, head: str, address: str, cpus: int, folder: str) -> None:
    """Joins `head` on free ports. `ray start` would look up an outside address and report."""
    settings = ray._private.parameter.RayParams(
        gcs_address=head,
        node_ip_address=address,
        num_cpus=cpus,
        object_store_memory=_object_store_bytes(),
        temp_dir=folder,
        include_log_monitor=False,
        min_worker_port=0,
        max_worker_port=0,
        dashboard_agent_listen_port=0,
    )
    ray._private.node.Node(settings, shutdown_at_exit=False)


@contextmanager
def _head(ray: Any, cpus: int, **placement: str) -> Iterator[str]:
    """Starts a Ray, and yields its address."""
    # Workers must find the qcyt that this process runs, however it was put on the path.
    os.environ["PYTHONPATH"] = os.pathsep.join(filter(None, sys.path))
    if len(tempfile.gettempdir()) > _LONGEST_TEMP_FOLDER:
        os.environ.setdefault("RAY_TMPDIR", "/tmp")
    size = {"num_cpus": cpus, "object_store_memory": _object_store_bytes()}
    with _own_token(ray), ExitStack() as stack:
        try:
            ray.init("local", include_dashboard=False, **size, **placement, **_NO_LOGS)
            node = ray._private.worker._global_node
            (raylet,) = node.all_processes["raylet"]
            agents = [str(child.pid) for child in psutil.Process(raylet.process.pid).children()]
            reaper = [sys.executable, "-P", "-m", "qcyt.experiment.execution.agent_cleanup"]
            stack.enter_context(
                subprocess.Popen([*reaper, *agents], stdin=subprocess.PIPE, start_new_session=True)
            )
            yield node.gcs_address
        finally:
            ray.shutdown()


@contextmanager
def _own_token(ray: Any) -> Iterator[None]:
    """Ray's default is a file in the home folder, which may be read-only and serves all jobs."""
    tokens = ray._raylet.AuthenticationTokenLoader.instance()
    with patch.dict(os.environ, RAY_AUTH_TOKEN=secrets.token_hex(32)):
        tokens.reset_cache()
        try:
            yield
        finally:
            tokens.reset_cache()


def _object_store_bytes() -> int:
    return min(_OBJECT_STORE_BYTES, psutil.virtual_memory().available // 4)


def _join(ray: Any, address: str) -> None:
    host, _, port = address.rpartition(":")
    try:
        if port.isdigit() and "://" not in host:  # Ray itself would go on trying for minutes
            socket.create_connection((host.strip("[]"), int(port)), timeout=30).close()
        ray.init(address, **_NO_LOGS)
    except (OSError, OverflowError, ValueError, RuntimeError, ray.exceptions.RayError) as error:
        raise InputError(f"ray.address={address}: {str(error).splitlines()[0]}") from None
