"""Tasks on a Ray whose nodes come and go."""

import time
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from qcyt.problem.errors import InputError

_RECOUNT_SECONDS = 1.0
_LEAST_DEMAND = 32  # tasks: enough for an autoscaler to start with more than a token node


class WorkerLostError(Exception):
    """A task's worker or node went away. Solvers run in other processes, so it was not them."""


Receiver = Callable[[Any], None]  # of a task's value, or else of a WorkerLostError


class _Task(NamedTuple):
    receiver: Receiver
    cpus: int


class Workers:
    """The live cores and the tasks in flight. `may_grow` says that nodes can still join."""

    def __init__(self, ray: Any, may_grow: bool = False) -> None:
        self._ray, self.may_grow = ray, may_grow
        self._remote: dict[tuple[Callable[..., Any], int], Any] = {}
        self._flying: dict[Any, _Task] = {}
        self._demands: dict[int, list[Any]] = {}
        self._reserved = 0
        self._recount()

    @property
    def has_room(self) -> bool:
        """One task waits behind each core, so that no core waits for the driver."""
        return self._reserved < 2 * self.cpus

    def share(self, value: Any) -> Any:
        """Sends a big value once. As a task's argument, the result stands for the value."""
        return self._ray.put(value)

    def submit(
        self, receiver: Receiver, cpus: int, function: Callable[..., Any], *arguments: Any
    ) -> None:
        self._flying[self.launch(cpus, function, *arguments)] = _Task(receiver, cpus)
        self._reserved += cpus

    def launch(self, cpus: int, function: Callable[..., Any], *arguments: Any) -> Any:
        if (function, cpus) not in self._remote:
            self._remote[function, cpus] = self._ray.remote(num_cpus=cpus, max_retries=0)(function)
        return self._remote[function, cpus].remote(*arguments)

    def ask_for(self, cpus: int, tasks: int) -> None:
        """Shows an autoscaler the demand for wider nodes than there are, until one is there.

        Empty tasks stand for it. Unlike a request to the autoscaler, they end with the driver.
        """
        if cpus not in self._demands:
            count = min(tasks, _LEAST_DEMAND)
            self._demands[cpus] = [self.launch(cpus, _nothing) for _ in range(count)]

    def collect(self, seconds: float) -> Iterator[tuple[Receiver, Any]]:
        """The receiver and value of each task that has finished, or that no node can now take."""
        for task in self._finished(seconds):
            yield self._land(task), self._value(task)
        if time.monotonic() > self._counted + _RECOUNT_SECONDS:
            self._recount()
            # Ray would keep these pending for ever.
            for task in [task for task, (_, cpus) in self._flying.items() if cpus > self.widest]:
                self._ray.cancel(task, force=True)
                yield self._land(task), WorkerLostError("no node that is left is wide enough")

    def cancel(self) -> None:
        for tasks in (self._flying, *self._demands.values()):
            for task in tasks:
                self._ray.cancel(task, force=True)

    def cores_by_node(self) -> list[int]:
        return [int(node["Resources"].get("CPU", 0)) for node in self._ray.nodes() if node["Alive"]]

    def _recount(self) -> None:
        nodes, self._counted = self.cores_by_node(), time.monotonic()
        self.cpus, self.widest = sum(nodes), max(nodes, default=0)
        # Empty tasks that now fit are left to run. Cancelled in mid-import, they spoil a worker.
        self._demands = {cpus: tasks for cpus, tasks in self._demands.items() if cpus > self.widest}

    def _finished(self, seconds: float) -> list[Any]:
        if not (tasks := list(self._flying)):
            time.sleep(seconds)
            return []
        # Each wait costs time for every task in flight, so on a large cluster it takes many.
        enough = 1 + len(tasks) // 100
        ready, rest = self._ray.wait(tasks, num_returns=enough, timeout=seconds)
        if len(ready) == enough and rest:
            ready += self._ray.wait(rest, num_returns=len(rest), timeout=0)[0]
        return ready

    def _land(self, task: Any) -> Receiver:
        receiver, cpus = self._flying.pop(task)
        self._reserved -= cpus
        return receiver

    def _value(self, task: Any) -> Any:
        errors = self._ray.exceptions
        try:
            return self._ray.get(task)
        except errors.RayTaskError as error:
            if isinstance(error.cause, InputError | ImportError):
                raise InputError(f"a worker cannot run this sweep: {error.cause}") from None
            return WorkerLostError(f"{type(error.cause).__name__}: {error.cause}")
        except errors.RayError as error:
            self._counted = 0.0  # its node may have gone
            return WorkerLostError(type(error).__name__)


def _nothing() -> None:
    pass
