"""One timed, checked run of a solver in this process."""

from collections.abc import Callable, Sequence
from functools import cache
from typing import Any

from qcyt.problem.bounds import simple_bound
from qcyt.problem.checker import check
from qcyt.problem.compiled import Ints
from qcyt.problem.errors import ScheduleError
from qcyt.problem.generators import generate
from qcyt.problem.instance import Instance
from qcyt.problem.timing import schedule_of
from qcyt.solvers.budget import Budget
from qcyt.solvers.contract import Solver, TooLargeError
from qcyt.solvers.incumbent import Incumbent
from qcyt.solvers.result import Result, Status, TracePoint

_BOUND_SHARE = 0.1  # of the time limit, at most, for the bound that every answer carries
_INSTANT_BOUND = 100  # containers: up to here the bound takes less time than setting a timer


@cache
def warm_up(solver: Solver) -> None:
    instance = generate("paper", containers=2, trucks=1)
    simple_bound(instance._ticks, Budget(1).flag)
    Incumbent(instance).offer([0, 1])
    solver.warm_up()


def run_here(
    solver: Solver,
    instance: Instance,
    seconds: float,
    threads: int,
    seed: int,
    on_change: Callable[[Incumbent], None] = lambda _: None,
) -> Result:
    """Runs a solver that is trusted to return in time. Compilation is outside the clock."""
    warm_up(solver)
    trace: list[TracePoint] = []

    def record(best: Incumbent) -> None:
        makespan = None if best.order is None else instance._in_units(best.makespan)
        trace.append(TracePoint(budget.elapsed, makespan, instance._in_units(best.bound)))
        on_change(best)
        if best.proven and solver.stops_when_proven:
            budget.stop()

    incumbent = Incumbent(instance, record)
    with Budget(seconds, threads) as budget:
        try:
            incumbent.prove(opening_bound(instance, budget))
            solver.solve(instance, budget, seed, incumbent)
        except TooLargeError as error:
            bound = instance._in_units(incumbent.bound)
            return Result(
                status="too_large",
                schedule=None,
                lower_bound=bound,
                seconds=budget.elapsed,
                error=str(error),
            )
    return conclude(
        instance,
        incumbent.order,
        incumbent.bound,
        seconds=budget.elapsed,
        hit_limit=incumbent.details.pop("hit_limit", budget.elapsed >= seconds),
        trace=tuple(trace),
        details=incumbent.details,
    )


def opening_bound(instance: Instance, budget: Budget) -> int:
    if instance.containers <= _INSTANT_BOUND:
        return simple_bound(instance._ticks, budget.flag)
    with budget.share(_BOUND_SHARE * budget.seconds) as share:
        return simple_bound(instance._ticks, share.flag)


def conclude(
    instance: Instance, order: Ints | Sequence[int] | None, bound: int, **facts: Any
) -> Result:
    """Judges a solver's last word: an order, and a bound in ticks. `facts` go to the Result."""
    lower_bound = instance._in_units(bound)
    if order is None:
        return Result(status="timeout", schedule=None, lower_bound=lower_bound, **facts)
    try:
        schedule = schedule_of(instance, order)
        makespan = check(instance, schedule)
        if lower_bound > makespan:
            raise ScheduleError("bound", f"{lower_bound} lies above the makespan {makespan}")
    except ScheduleError as error:
        facts["error"] = str(error)
        return Result(status="invalid", schedule=None, lower_bound=0, **facts)
    status: Status = "optimal" if lower_bound == makespan else "feasible"
    return Result(status=status, schedule=schedule, lower_bound=lower_bound, **facts)
