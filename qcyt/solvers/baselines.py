"""Orders that take no search."""

from typing import ClassVar

import numpy as np

from qcyt.problem.compiled import NEVER, Ints, kernel
from qcyt.problem.instance import Instance
from qcyt.problem.internals import ticks_of
from qcyt.problem.orders import listed_order
from qcyt.problem.ticks import Ticks
from qcyt.problem.timing import departure, round_trip, send_first_truck
from qcyt.solvers.budget import Budget
from qcyt.solvers.contract import Solver
from qcyt.solvers.incumbent import Incumbent


class Listed(Solver, frozen=True):
    """The containers as the instance lists them."""

    seeded: ClassVar[bool] = False

    def solve(self, instance: Instance, budget: Budget, seed: int, incumbent: Incumbent) -> None:
        incumbent.offer(listed_order(ticks_of(instance)))


class Greedy(Solver, frozen=True):
    """The better of the listed order and the least wasteful next lift, again and again."""

    seeded: ClassVar[bool] = False

    def solve(self, instance: Instance, budget: Budget, seed: int, incumbent: Incumbent) -> None:
        offer_baselines(ticks_of(instance), incumbent)


def offer_baselines(ticks: Ticks, incumbent: Incumbent) -> None:
    incumbent.offer(listed_order(ticks))
    incumbent.offer(greedy_order(ticks))


@kernel
def greedy_order(ticks: Ticks) -> Ints:
    """Takes next the container on which the crane spends the least time not unloading."""
    count = len(ticks.unload)
    blockers = ticks.above_start[1:] - ticks.above_start[:-1]
    order, backs = np.empty(count, np.int64), np.zeros(ticks.trucks, np.int64)
    previous, crane = count, 0
    for place in range(count):
        least, chosen = NEVER, 0
        for box in range(count):
            waste = departure(ticks, previous, box, crane, backs[0]) - ticks.unload[box]
            if blockers[box] == 0 and waste < least:
                least, chosen = waste, box
        crane = least + ticks.unload[chosen]
        send_first_truck(backs, backs, crane + round_trip(ticks, chosen))
        blockers[chosen] = -1
        for k in range(ticks.below_start[chosen], ticks.below_start[chosen + 1]):
            blockers[ticks.below[k]] -= 1
        order[place] = previous = chosen
    return order
