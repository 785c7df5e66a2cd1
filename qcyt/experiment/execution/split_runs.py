"""Spreading one run's parts over the workers, with checkpoints.

A run has one lane for each core of its budget. Each lane may work for the time limit, and the
run's time is that of its longest lane, so waiting for a busy cluster does not count.
"""

import json
import time
from collections import deque
from collections.abc import Iterable

import msgspec

from qcyt import __version__
from qcyt.dataset.layout import read_json, write_json
from qcyt.dataset.outcomes import Outcome, outcome_of
from qcyt.dataset.writer import FLUSH_SECONDS
from qcyt.experiment.design.run_list import ListedRun
from qcyt.experiment.execution.cluster import WorkerLostError, Workers
from qcyt.experiment.execution.recorder import MAX_LOSSES, Recorder
from qcyt.experiment.execution.tasks import Job, PartRange, run_batch
from qcyt.experiment.execution.whole_runs import lost_outcome
from qcyt.problem.internals import scale_of
from qcyt.runner.checking import Best, Failure, Reports
from qcyt.runner.isolation.supervisor import Limits
from qcyt.solvers.contract import Parts, SplitSolver
from qcyt.solvers.incumbent import Incumbent

_CHUNK_SECONDS = 1.0


def is_split(run: ListedRun) -> bool:
    solver = run.variant.solver
    return (
        isinstance(solver, SplitSolver)
        and solver.count_parts(run.case.containers, run.case.cranes) > 1
    )


class _Checkpoint(msgspec.Struct):
    todo: list[tuple[int, int]]
    parts: Parts = Parts()
    seconds: float = 0.0
    cpu_seconds: float = 0.0
    bound: int = 0
    improvements: list[tuple[float, Parts]] = []


class _SplitRun:
    def __init__(self, run: ListedRun, lanes: int, workers: Workers, recorder: Recorder) -> None:
        assert isinstance(run.variant.solver, SplitSolver)
        self.run, self.solver = run, run.variant.solver
        self.workers, self.recorder = workers, recorder
        self.instance = recorder.fetch(run.case)
        self.shared = workers.share(self.instance)
        self.path = recorder.writer.layout.checkpoints / f"{run.id}.json"
        self.state = _Checkpoint(
            [(0, self.solver.count_parts(run.case.containers, run.case.cranes))]
        )
        if self.path.exists():
            self.state = msgspec.convert(read_json(self.path), _Checkpoint)
        self.lanes = [self.state.seconds] * lanes
        self.flying: dict[int, tuple[int, int]] = {}
        self.chunk, self.losses, self.saved = 1, 0, time.monotonic()
        self.last: Outcome = {}
        self.failure: Failure | None = None

    def feed(self) -> None:
        todo = self.state.todo
        for lane, used in enumerate(self.lanes):
            left = self.run.variant.time_limit - used
            if todo and left > 0 and lane not in self.flying and not self.failure:
                first, end = todo.pop(0)
                # Chunks shrink towards the end, so that the lanes finish together.
                cut = first + max(min(self.chunk, (end - first) // (len(self.lanes) + 1)), 1)
                todo[:0] = [(cut, end)] if cut < end else []
                self.flying[lane] = first, cut
                job = Job(0, 1, Limits(left, 1, self.recorder.memory_mb), 0)
                things = PartRange(whole=self.solver, first=first, end=cut), self.shared
                self.workers.submit((self, lane), 1, run_batch, __version__, [job], *things)

    def receive(self, lane: int, outcomes: list[Outcome] | WorkerLostError) -> None:
        first, end = self.flying.pop(lane)
        state = self.state
        if isinstance(outcomes, WorkerLostError):
            self.losses += 1
            if self.losses < MAX_LOSSES * len(self.lanes):
                return state.todo.insert(0, (first, end))
            outcomes = [lost_outcome(outcomes)]
        self.last, self.losses = outcomes[0], 0
        self.lanes[lane] += self.last["seconds"]
        state.seconds = max(self.lanes)
        state.cpu_seconds += self.last["cpu_seconds"]
        if self.last["error"]:
            self.failure = Failure(self.last["status"], self.last["error"])
            return
        parts = msgspec.convert(json.loads(self.last["details"])["parts"], Parts)
        if parts.makespan < state.parts.makespan:
            state.improvements.append((state.seconds, parts))
        state.parts = state.parts.joined(parts)
        state.bound = max(state.bound, round(self.last["lower_bound"] * scale_of(self.instance)))
        fitting = (end - first) * _CHUNK_SECONDS / max(self.last["seconds"], 1e-6)
        self.chunk = max(min(int(fitting), 32 * self.chunk), 1)
        if time.monotonic() > self.saved + FLUSH_SECONDS:
            self._save()

    def _save(self) -> None:
        todo = sorted([*self.flying.values(), *self.state.todo])
        write_json(self.path, msgspec.to_builtins(msgspec.structs.replace(self.state, todo=todo)))
        self.saved = time.monotonic()

    def finish(self) -> None:
        state, reports, best = self.state, Reports(self.instance), Incumbent(self.instance)
        best.prove(state.bound)
        for seconds, parts in [(0.0, Parts()), *state.improvements]:
            self.solver.merge(self.instance, parts, best)
            reports.record(seconds, Best.of(best)._replace(bound=state.bound))
        self.solver.merge(self.instance, state.parts, best)
        reports.record(state.seconds, Best.of(best))
        result = reports.checked_result(
            self.failure,
            seconds=state.seconds,
            cpu_seconds=state.cpu_seconds,
            hit_limit=best.hit_limit,
            details=best.details,
        )
        machine = {key: self.last[key] for key in ("hardware", "software") if key in self.last}
        self.recorder.record(self.run, len(self.lanes), outcome_of(result) | machine)
        if self.path.exists():
            self.recorder.writer.flush()
            self.path.unlink()


def do_split_runs(runs: Iterable[ListedRun], workers: Workers, recorder: Recorder) -> None:
    waiting = deque(runs)
    active: list[_SplitRun] = []
    while waiting or active:
        while waiting:
            threads = waiting[0].variant.threads
            lanes = workers.cpus if threads == "all" else threads
            if active and lanes + sum(len(split.lanes) for split in active) > workers.cpus:
                break
            active.append(_SplitRun(waiting.popleft(), lanes, workers, recorder))
        for split in list(active):
            split.feed()
            if not split.flying:
                split.finish()
                active.remove(split)
        for (split, lane), outcomes in workers.collect(seconds=0.5):
            split.receive(lane, outcomes)
        recorder.writer.flush(only_if_due=True)
