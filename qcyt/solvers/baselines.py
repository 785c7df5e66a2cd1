"""Orders that take no search."""

from typing import ClassVar

import numpy as np

from qcyt.problem.compiled import NEVER, Ints, kernel
from qcyt.problem.evaluation import as_listed
from qcyt.problem.instance import Instance
from qcyt.problem.internals import quay_of, ticks_of
from qcyt.problem.orders import repaired
from qcyt.problem.quay import Quay
from qcyt.problem.split import equal_shares, hatches, swept
from qcyt.problem.ticks import Ticks
from qcyt.problem.times import quickest_moves
from qcyt.problem.timing import departure, round_trip, send_first_truck
from qcyt.solvers.budget import Budget
from qcyt.solvers.contract import Solver
from qcyt.solvers.cranes.piles import nearest_first
from qcyt.solvers.incumbent import Incumbent


class Listed(Solver, frozen=True):
    """The containers as the instance lists them and, with several cranes, the usual split."""

    seeded: ClassVar[bool] = False

    def solve(self, instance: Instance, budget: Budget, seed: int, incumbent: Incumbent) -> None:
        incumbent.offer(*as_listed(instance))


class Greedy(Solver, frozen=True):
    """The better of the listed order and the least wasteful next lift, again and again."""

    seeded: ClassVar[bool] = False

    def solve(self, instance: Instance, budget: Budget, seed: int, incumbent: Incumbent) -> None:
        offer_baselines(instance, incumbent)


def offer_baselines(instance: Instance, incumbent: Incumbent) -> None:
    incumbent.offer(*as_listed(instance))
    if instance.cranes == 1:
        incumbent.offer(greedy_order(ticks_of(instance)))
        return
    quay = quay_of(instance)
    hatch = hatches(quay)
    by_hatch = repaired(quay.ticks, np.argsort(hatch, kind="stable"))
    order = nearest_first(quay, by_hatch, hatch, -quickest_moves(quay.ticks.reposition))
    for direction in (1, -1):
        for cranes in equal_shares(quay, hatch), even_shares(quay, order, hatch, direction):
            incumbent.offer(swept(quay, order, cranes, direction), cranes)


def even_shares(quay: Quay, order: Ints, hatch: Ints, direction: int) -> Ints:
    """Shares that may cut a hatch. The crane in front comes to it first, and takes its top."""
    along = order[np.lexsort((-direction * np.arange(len(order)), hatch[order]))]
    return equal_shares(quay, np.argsort(along))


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
