"""Ray, kept off the network unless a cluster is named. The only module that imports it."""

import logging
import os
import socket
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from typing import Any
from unittest.mock import patch

import psutil

from qcyt.experiment.design.config import Ray
from qcyt.problem.errors import InputError
from qcyt.runner.solve import available_cores

_QUIET = {
    "RAY_USAGE_STATS_ENABLED": "0",
    "RAY_USAGE_STATS_REPORT_URL": "disabled",
    "RAY_OVERRIDE_RESOURCES": '{"TPU":0,"GPU":0}',  # or Ray asks a cloud service about them
    "RAY_ENABLE_UV_RUN_RUNTIME_ENV": "0",
    "RAY_worker_niceness": "0",  # Ray's default of 15 would skew timed runs
}
_LOOPBACK_ONLY = {"RAY_ENABLE_WINDOWS_OR_OSX_CLUSTER": "0"}
_NO_LOGS = {"logging_level": logging.ERROR, "log_to_driver": False}
_LONGEST_TEMP_FOLDER = 39  # characters, beyond which the names of Ray's sockets do not fit
_OBJECT_STORE_BYTES = 2**31


class WorkerLostError(Exception):
    """A task's worker or node went away. Solvers run in other processes, so it was not them."""


@contextmanager
def offline_ray(loopback: bool = True) -> Iterator[Any]:
    """The ray module, with each of its calls to the outside switched off."""
    with ExitStack() as stack:
        stack.enter_context(patch.dict(os.environ, _QUIET | (_LOOPBACK_ONLY if loopback else {})))
        import ray

        # The variable is read on import, which the caller's program may have done already.
        stack.enter_context(patch("ray._private.ray_constants.ENABLE_RAY_CLUSTER", not loopback))
        # This server starts even without the dashboard, and probes cloud metadata services.
        stack.enter_context(patch("ray._private.node.Node.start_api_server"))
        yield ray


class Workers:
    """Tasks in flight, each with a tag of the caller's."""

    def __init__(self, ray: Any) -> None:
        self._ray = ray
        self._remote: dict[tuple[Callable[..., Any], int], Any] = {}
        self._flying: dict[Any, tuple[Any, int]] = {}
        self.refresh()

    def refresh(self) -> None:
        """Counts the cores again, as nodes come and go."""
        nodes = [int(n["Resources"].get("CPU", 0)) for n in self._ray.nodes() if n["Alive"]]
        self.cpus, self.widest = max(sum(nodes), 1), max([*nodes, 1])

    @property
    def reserved(self) -> int:
        return sum(cpus for _, cpus in self._flying.values())

    def share(self, value: Any) -> Any:
        """Sends a big value once. As a task's argument, the result stands for the value."""
        return self._ray.put(value)

    def submit(self, tag: Any, cpus: int, function: Callable[..., Any], *arguments: Any) -> None:
        if (function, cpus) not in self._remote:
            self._remote[function, cpus] = self._ray.remote(num_cpus=cpus, max_retries=0)(function)
        self._flying[self._remote[function, cpus].remote(*arguments)] = tag, cpus

    def collect(self, seconds: float) -> Iterator[tuple[Any, Any]]:
        """Each finished task's tag and value, which is a WorkerLostError if it has none."""
        errors = self._ray.exceptions
        for task in self._ray.wait(list(self._flying), timeout=seconds)[0]:
            tag, _ = self._flying.pop(task)
            try:
                value = self._ray.get(task)
            except errors.RayTaskError as error:
                if isinstance(error.cause, InputError | ImportError):
                    raise InputError(f"a worker cannot run this sweep: {error.cause}") from None
                value = WorkerLostError(f"{type(error.cause).__name__}: {error.cause}")
            except errors.RayError as error:
                value = WorkerLostError(type(error).__name__)
                self.refresh()
            yield tag, value

    def cancel(self) -> None:
        for task in self._flying:
            self._ray.cancel(task, force=True)


@contextmanager
def connect(config: Ray) -> Iterator[Workers]:
    """Joins the cluster at `address`, or starts a local one. A Ray already running is left so."""
    local = config.address is None or config.address.startswith(("127.", "localhost", "[::1]"))
    with offline_ray(loopback=local) as ray:
        if ray.is_initialized():
            workers = Workers(ray)
            try:
                yield workers
            finally:
                workers.cancel()
            return
        with ExitStack() as stack:
            try:
                if config.address is None:
                    stack.enter_context(_start(ray, config.cpus or available_cores()))
                else:
                    _join(ray, config.address)
                yield Workers(ray)
            finally:
                ray.shutdown()


def _start(ray: Any, cpus: int) -> subprocess.Popen[bytes]:
    """Starts a local Ray, and returns the process that outlives it by a moment."""
    # Workers must find the qcyt that this process runs, however it was put on the path.
    os.environ["PYTHONPATH"] = os.pathsep.join(filter(None, sys.path))
    if len(tempfile.gettempdir()) > _LONGEST_TEMP_FOLDER:
        os.environ.setdefault("RAY_TMPDIR", "/tmp")
    store = min(_OBJECT_STORE_BYTES, psutil.virtual_memory().available // 4)
    ray.init("local", num_cpus=cpus, include_dashboard=False, object_store_memory=store, **_NO_LOGS)
    (raylet,) = ray._private.worker._global_node.all_processes["raylet"]
    agents = [str(child.pid) for child in psutil.Process(raylet.process.pid).children()]
    reaper = [sys.executable, "-P", "-m", "qcyt.experiment.execution.agent_cleanup", *agents]
    return subprocess.Popen(reaper, stdin=subprocess.PIPE, start_new_session=True)


def _join(ray: Any, address: str) -> None:
    host, _, port = address.rpartition(":")
    try:
        if port.isdigit() and "://" not in host:  # Ray itself would go on trying for minutes
            socket.create_connection((host.strip("[]"), int(port)), timeout=30).close()
        ray.init(address, **_NO_LOGS)
    except (OSError, OverflowError, ValueError, RuntimeError, ray.exceptions.RayError) as error:
        raise InputError(f"ray.address={address}: {str(error).splitlines()[0]}") from None
