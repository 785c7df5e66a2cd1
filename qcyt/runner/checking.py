"""From what a solver said to a Result. Solvers are never trusted."""

from collections.abc import Sequence
from functools import partial
from typing import Any, NamedTuple

from qcyt.problem.checker import check
from qcyt.problem.compiled import Ints
from qcyt.problem.errors import ScheduleError
from qcyt.problem.instance import Instance
from qcyt.problem.internals import ticks_of, time_in_units
from qcyt.problem.timing import schedule_of
from qcyt.runner.result import Result, Status, TracePoint
from qcyt.solvers.contract import Solver, TooLargeError

_TRACE_STEP = 1.05  # of improvements within 5% of each other's time, the trace keeps the last


class Failure(NamedTuple):
    status: Status
    error: str


class Reports:
    """A solver's reports so far, in ticks."""

    def __init__(self, instance: Instance) -> None:
        self._instance = instance
        self._order: Ints | Sequence[int] | None = None
        self._bound = 0
        self._trace: list[TracePoint] = []
        self._step_began = 0.0

    def record(
        self, seconds: float, order: Ints | Sequence[int] | None, makespan: int, bound: int
    ) -> None:
        self._order, self._bound = order, bound
        in_units = partial(time_in_units, self._instance)
        if seconds < self._step_began * _TRACE_STEP:
            self._trace.pop()
        else:
            self._step_began = seconds
        best = None if order is None else in_units(makespan)
        self._trace.append(TracePoint(seconds, best, in_units(bound)))

    def checked_result(self, failure: Failure | None = None, **facts: Any) -> Result:
        """A crash keeps its best schedule, and a false claim nothing. `facts` go to the Result."""
        status, error = failure or ("timeout", None)
        schedule, bound = None, time_in_units(self._instance, self._bound)
        try:
            if self._order is not None:
                schedule = schedule_of(self._instance, self._order)
                if bound > (makespan := check(self._instance, schedule)):
                    raise ScheduleError("bound", f"{bound} lies above the makespan {makespan}")
                if status == "timeout":
                    status = "optimal" if bound == makespan else "feasible"
        except ScheduleError as broken:
            status, error = "invalid", str(broken)
        if status == "invalid":
            return Result(status=status, schedule=None, lower_bound=0, error=error, **facts)
        trace = tuple(self._trace)
        return Result(
            status=status, schedule=schedule, lower_bound=bound, error=error, trace=trace, **facts
        )


def refusal(solver: Solver, instance: Instance) -> Result | None:
    try:
        solver.refuse_if_too_large(instance)
    except TooLargeError as error:
        reports, ticks = Reports(instance), ticks_of(instance)
        reports.record(0.0, None, 0, int(ticks.unload.sum() + ticks.transport.min()) + ticks.stack)
        return reports.checked_result(
            Failure("too_large", str(error)), seconds=0.0, cpu_seconds=0.0
        )
    return None
