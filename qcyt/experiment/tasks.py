"""What a worker does. It needs no disk shared with the driver."""

import json
import time
from collections.abc import Sequence
from typing import Any, ClassVar, NamedTuple

from qcyt import __version__
from qcyt.experiment.environment import hardware, software
from qcyt.problem.errors import InputError
from qcyt.problem.instance import Instance
from qcyt.solvers.budget import Budget
from qcyt.solvers.contract import Parts, Solver, SplitSolver
from qcyt.solvers.incumbent import Incumbent
from qcyt.solvers.isolation.host import Limits, run_isolated
from qcyt.solvers.result import Result

Outcome = dict[str, Any]

_BATCH_SECONDS = 1.0


class Job(NamedTuple):
    """`solver` and `instance` are places in the batch's list of things."""

    solver: int
    instance: int
    limits: Limits
    seed: int


class PartRange(Solver, frozen=True):
    """Some parts of a split solver, as a solver, so that they are limited like any other."""

    whole: SplitSolver
    first: int
    end: int

    seeded: ClassVar[bool] = False

    def warm_up(self) -> None:
        self.whole.warm_up()

    def solve(self, instance: Instance, budget: Budget, seed: int, incumbent: Incumbent) -> None:
        parts = Parts()
        for part in range(self.first, self.end):
            parts = parts.joined(self.whole.solve_part(instance, part, budget))
            if budget.spent:
                break
        incumbent.details["parts"] = parts


def run_batch(version: str, jobs: Sequence[Job], *things: Any) -> list[Outcome]:
    """Runs jobs in turn. After a failure or a slow run it leaves the rest, to report at once."""
    if version != __version__:
        raise InputError(f"it has qcyt {__version__}, but the driver has {version}")
    outcomes, began = [], time.monotonic()
    for job in jobs:
        result = run_isolated(things[job.solver], things[job.instance], job.limits, job.seed)
        outcomes.append(outcome_of(result))
        if result.error or time.monotonic() - began > _BATCH_SECONDS:
            break
    return outcomes


def outcome_of(result: Result) -> Outcome:
    """The columns of a run's row that its result decides."""
    return {
        "status": result.status,
        "makespan": result.makespan,
        "lower_bound": None if result.status == "invalid" else result.lower_bound,
        "seconds": result.seconds,
        "cpu_seconds": result.cpu_seconds,
        "hit_limit": result.hit_limit,
        "order": result.schedule.order if result.schedule else None,
        "error": result.error and result.error.encode(errors="replace").decode(),
        "details": json.dumps(result.details),
        "trace_seconds": [point.seconds for point in result.trace],
        "trace_makespan": [point.makespan for point in result.trace],
        "trace_bound": [point.lower_bound for point in result.trace],
        "hardware": hardware(),
        "software": json.dumps(software()),
    }
