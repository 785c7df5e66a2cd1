"""How many trucks an instance needs."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from qcyt.problem.checker import check
from qcyt.problem.evaluation import indices_of, schedule_of
from qcyt.problem.gaps import excess
from qcyt.problem.instance import Instance
from qcyt.problem.internals import ticks_of
from qcyt.problem.times import Time
from qcyt.problem.timing import makespan_of
from qcyt.runner.result import Result

_GOOD_ENOUGH = 0.01


class FleetSize(NamedTuple):
    trucks: int
    makespan: Time
    lower_bound: Time


def size_fleet(
    instance: Instance, fleets: Sequence[int], solve: Callable[[Instance], Result]
) -> list[FleetSize]:
    """The best plan for each fleet, or none if the solver found no schedule at all.

    A further truck never slows an order. So trying every order found with every fleet makes the
    times fall with its size, and a larger fleet's bound holds for a smaller one.
    """
    results = {trucks: solve(instance.with_trucks(trucks)) for trucks in sorted(set(fleets))}
    orders = [indices_of(instance, r.schedule.order) for r in results.values() if r.schedule]
    sizes = []
    for trucks in results if orders else ():
        fleet = instance.with_trucks(trucks)
        best = min(orders, key=lambda order: makespan_of(ticks_of(fleet), np.array(order)))
        bound = max(result.lower_bound for more, result in results.items() if more >= trucks)
        sizes.append(FleetSize(trucks, check(fleet, schedule_of(fleet, best)), bound))
    return sizes


def smallest_sufficient(sizes: Sequence[FleetSize]) -> FleetSize:
    """The smallest fleet within 1% of the best."""
    return next(s for s in sizes if excess(s.makespan, sizes[-1].makespan) <= _GOOD_ENOUGH)
