"""Running solvers under limits that hold, whatever the solvers do."""

import atexit
import math
import threading
import time
from dataclasses import dataclass
from typing import Any

from qcyt.problem.instance import Instance
from qcyt.runner.checking import Failure, Reports, refusal
from qcyt.runner.isolation.process import SolverProcess
from qcyt.runner.result import Result
from qcyt.solvers.contract import Solver

_WATCH_SECONDS = 0.1
_WARM_UP_SECONDS = 900
_MAX_IDLE_SUPERVISORS = 4


@dataclass(frozen=True)
class Limits:
    seconds: float
    threads: int = 1
    memory_mb: float = math.inf

    @property
    def fatal_seconds(self) -> float:
        """Libraries that answer only on returning need a moment past the limit to do so."""
        return self.seconds + min(0.5 + 0.05 * self.seconds, 5)


class _Supervisor:
    """Keeps a process for one job after another, as a start costs far more than a small run."""

    def __init__(self, kind: tuple[str | None, int]) -> None:
        self.kind = kind
        self.process = SolverProcess(threads=kind[1])
        self.reusable = False
        self._instance: Instance | None = None
        self._watched = time.monotonic()

    def run(self, solver: Solver, instance: Instance, limits: Limits, seed: int) -> Result:
        self.reusable = False
        self._began = self._cpu_before = math.inf
        self.process.forget_output()
        reports = Reports(instance)
        sent = None if instance is self._instance else instance
        self._instance = instance
        try:
            self.process.channel.send((solver, sent, limits.seconds, limits.threads, seed))
            facts = self._follow(reports, limits)
        except (EOFError, OSError):
            facts = self._facts(Failure("crashed", self.process.cause_of_death()))
        return reports.checked_result(**facts)

    def _follow(self, reports: Reports, limits: Limits) -> dict[str, Any]:
        """Listens until the run ends or must be ended. All times are taken on this side."""
        deadline, crowded = time.monotonic() + _WARM_UP_SECONDS, False
        while (now := time.monotonic()) < deadline:
            if now - self._watched >= _WATCH_SECONDS:
                self._watched, used = now, self.process.memory_mb()
                # What a run leaves behind must not count against the next.
                crowded = used > limits.memory_mb / 2
                if used > limits.memory_mb:
                    cause = f"used {used:,.0f} MB, above the limit of {limits.memory_mb:,.0f} MB"
                    return self._facts(Failure("out_of_memory", cause))
            if not self.process.channel.poll(min(_WATCH_SECONDS, deadline - now)):
                if not self.process.alive:  # its own children may hold the channel open
                    raise EOFError
                continue
            match self.process.channel.recv():
                case ("ready", cpu_seconds):
                    self._began, self._cpu_before = time.monotonic(), cpu_seconds
                    deadline = self._began + limits.fatal_seconds
                    self.process.channel.send("go")
                case ("best", best):
                    reports.record(self._elapsed(), best)
                case ("ended", failure, hit_limit, details, cpu_seconds):
                    self.reusable = failure is None and not crowded
                    return {
                        "failure": failure,
                        "seconds": self._elapsed(),
                        "cpu_seconds": cpu_seconds,
                        "hit_limit": hit_limit,
                        "details": details,
                    }
        stage = "loading" if self._began == math.inf else "running past its time limit"
        return self._facts(Failure("timeout", f"killed while still {stage}")) | {"hit_limit": True}

    def _elapsed(self) -> float:
        return max(time.monotonic() - self._began, 0.0)

    def _facts(self, failure: Failure) -> dict[str, Any]:
        cpu_seconds = max(self.process.cpu_seconds() - self._cpu_before, 0.0)
        return {"failure": failure, "seconds": self._elapsed(), "cpu_seconds": cpu_seconds}


_idle: list[_Supervisor] = []
_idle_lock = threading.Lock()


def run_isolated(solver: Solver, instance: Instance, limits: Limits, seed: int) -> Result:
    """One run in a process of its own. Every way in which the solver can fail is a Result."""
    if refused := refusal(solver, instance):
        return refused
    supervisor = _take_supervisor((solver.library(), limits.threads))
    try:
        return supervisor.run(solver, instance, limits, seed)
    finally:
        if supervisor.reusable:
            with _idle_lock:
                _idle.append(supervisor)
            end_idle_supervisors(keep=_MAX_IDLE_SUPERVISORS)
        else:
            supervisor.process.kill()


def _take_supervisor(kind: tuple[str | None, int]) -> _Supervisor:
    with _idle_lock:
        for supervisor in _idle:
            if supervisor.kind == kind and supervisor.process.alive:
                _idle.remove(supervisor)
                return supervisor
    return _Supervisor(kind)


@atexit.register
def end_idle_supervisors(keep: int = 0) -> None:
    with _idle_lock:
        while len(_idle) > keep:
            _idle.pop(0).process.kill()
