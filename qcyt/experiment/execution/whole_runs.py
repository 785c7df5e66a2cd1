"""Feeding whole runs to the workers: quick ones in batches, and never too many at once."""

import logging
import math
import time
from collections import Counter, deque
from collections.abc import Iterator
from functools import lru_cache
from typing import Any

from qcyt import __version__
from qcyt.dataset.outcomes import Outcome, outcome_of
from qcyt.experiment.design.run_list import Case, ListedRun
from qcyt.experiment.design.solver_variants import Variant
from qcyt.experiment.execution.cluster import WorkerLostError, Workers
from qcyt.experiment.execution.recorder import MAX_LOSSES, Recorder
from qcyt.experiment.execution.tasks import Job, run_batch
from qcyt.runner.isolation.supervisor import Limits
from qcyt.runner.plugins.base import Plugin
from qcyt.runner.result import Result

log = logging.getLogger("qcyt")

_BATCH_SECONDS = 0.1
_SECONDS_AROUND_A_RUN = 0.001
_BIG_INSTANCE = 100  # containers: from here an instance is sent once, not with each batch
_RECOUNT_SECONDS = 5


class Dispatcher:
    def __init__(self, runs: Iterator[ListedRun], workers: Workers, recorder: Recorder) -> None:
        self._runs, self._workers, self._recorder = runs, workers, recorder
        self._queue: deque[ListedRun] = deque()
        self._pace: dict[tuple[str, int, int], float] = {}
        self._losses: Counter[str] = Counter()
        self._solvers: dict[str, Any] = {}
        self._instance = lru_cache(maxsize=4)(self._sendable_instance)

    def run(self) -> None:
        workers, counted = self._workers, time.monotonic()
        while self._peek() or workers.reserved:
            # One task waits behind each core, so that no core waits for the driver.
            while self._peek() and workers.reserved < 2 * workers.cpus:
                self._submit(self._next_batch())
            for (batch, threads), outcomes in workers.collect(seconds=0.5):
                self._receive(batch, threads, outcomes)
            self._recorder.writer.flush(only_if_due=True)
            if time.monotonic() > counted + _RECOUNT_SECONDS:
                workers.refresh()
                counted = time.monotonic()

    def _peek(self) -> ListedRun | None:
        if not self._queue and (run := next(self._runs, None)):
            self._queue.append(run)
        return self._queue[0] if self._queue else None

    def _next_batch(self) -> list[ListedRun]:
        batch = [self._queue.popleft()]
        seconds = self._expected_seconds(batch[0])
        while (run := self._peek()) and run.variant.threads == batch[0].variant.threads:
            if (seconds := seconds + self._expected_seconds(run)) > _BATCH_SECONDS:
                break
            batch.append(self._queue.popleft())
        return batch

    def _expected_seconds(self, run: ListedRun) -> float:
        if run.id in self._losses:
            return math.inf  # alone, so that a second loss is not held against others
        pace = self._pace.get(_kind(run), math.inf)
        return pace + _SECONDS_AROUND_A_RUN

    def _submit(self, batch: list[ListedRun]) -> None:
        wanted = batch[0].variant.threads
        threads = self._workers.widest if wanted == "all" else wanted
        things: dict[str, Any] = {}
        for run in batch:
            things[run.variant.id] = self._sendable_solver(run.variant)
            things[run.case.id] = self._instance(run.case)
        place = {key: k for k, key in enumerate(things)}
        jobs = [
            Job(place[variant.id], place[case.id], self._limits(variant, threads), seed)
            for _, case, variant, seed in batch
        ]
        cpus = min(threads, self._workers.widest)
        self._workers.submit((batch, threads), cpus, run_batch, __version__, jobs, *things.values())

    def _limits(self, variant: Variant, threads: int) -> Limits:
        return Limits(variant.time_limit, threads, self._recorder.memory_mb)

    def _sendable_solver(self, variant: Variant) -> Any:
        if variant.id not in self._solvers:
            solver = variant.solver
            has_files = isinstance(solver, Plugin)
            self._solvers[variant.id] = self._workers.share(solver) if has_files else solver
        return self._solvers[variant.id]

    def _sendable_instance(self, case: Case) -> Any:
        instance = self._recorder.fetch(case)
        return self._workers.share(instance) if case.containers >= _BIG_INSTANCE else instance

    def _receive(
        self, batch: list[ListedRun], threads: int, outcomes: list[Outcome] | WorkerLostError
    ) -> None:
        if isinstance(outcomes, WorkerLostError):
            self._losses.update(run.id for run in batch)
            if self._losses[batch[0].id] < MAX_LOSSES:
                log.warning("lost a worker (%s); its runs go elsewhere", outcomes)
                outcomes = []
            else:
                outcomes = [lost_outcome(outcomes)]
        for run, outcome in zip(batch, outcomes, strict=False):
            self._pace[_kind(run)] = outcome["seconds"]
            self._recorder.record(run, threads, outcome)
        self._queue.extendleft(reversed(batch[len(outcomes) :]))


def _kind(run: ListedRun) -> tuple[str, int, int]:
    """Runs of one kind take about as long as each other."""
    return run.variant.id, run.case.containers, run.case.cranes


def lost_outcome(cause: WorkerLostError) -> Outcome:
    error = f"its worker was lost {MAX_LOSSES} times ({cause})"
    nothing: dict[str, Any] = {"schedule": None, "lower_bound": 0, "seconds": 0, "cpu_seconds": 0}
    return outcome_of(Result(status="crashed", error=error, **nothing))
