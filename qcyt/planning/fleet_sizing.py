"""How many trucks an instance needs."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from qcyt.problem.checker import check
from qcyt.problem.evaluation import as_worked, makespan_in_ticks, order_of, schedule_of
from qcyt.problem.gaps import excess
from qcyt.problem.instance import Instance
from qcyt.problem.times import Time
from qcyt.runner.result import Result

_GOOD_ENOUGH = 0.01


class FleetSize(NamedTuple):
    trucks: int
    makespan: Time
    lower_bound: Time


def usual_fleets(cranes: int) -> list[int]:
    """From 2 to 10 trucks for each crane."""
    return [each * cranes for each in range(2, 11)]


def size_fleet(
    instance: Instance, fleets: Sequence[int], solve: Callable[[Instance], Result]
) -> list[FleetSize]:
    """The best plan for each fleet, or none if the solver found no schedule at all.

    A further truck never slows an order. So trying every order found with every fleet makes the
    times fall with its size, and a larger fleet's bound holds for a smaller one.
    """
    results = {trucks: solve(instance.with_trucks(trucks)) for trucks in sorted(set(fleets))}
    orders = [
        order_of(instance.with_trucks(trucks), result.schedule)
        for trucks, result in results.items()
        if result.schedule
    ]
    sizes = []
    for trucks in results if orders else ():
        fleet = instance.with_trucks(trucks)
        order, cranes = min(orders, key=lambda one: makespan_in_ticks(fleet, *one))
        best = as_worked(fleet, order, cranes), cranes
        orders.append(best)
        bound = max(result.lower_bound for more, result in results.items() if more >= trucks)
        sizes.append(FleetSize(trucks, check(fleet, schedule_of(fleet, *best)), bound))
    return sizes


def smallest_sufficient(sizes: Sequence[FleetSize]) -> FleetSize:
    """The smallest fleet within 1% of the best."""
    return next(s for s in sizes if excess(s.makespan, sizes[-1].makespan) <= _GOOD_ENOUGH)
