"""Every crane order, split into parts by prefix."""

import math
from functools import reduce
from typing import ClassVar

import numpy as np

from qcyt.problem.compiled import NEVER, Ints
from qcyt.problem.instance import Instance
from qcyt.problem.internals import ticks_of
from qcyt.problem.orders import listed_order
from qcyt.solvers.budget import Budget
from qcyt.solvers.contract import Parts, SplitSolver
from qcyt.solvers.eea.enumeration import best_after
from qcyt.solvers.incumbent import Incumbent
from qcyt.solvers.threads import on_threads

_PART_CONTAINERS = 10  # 10! orders take milliseconds, and a smaller part is not worth sending
_MAX_PARTS = 50_000


class Enumeration(SplitSolver, frozen=True):
    """No order is skipped for its cost. Of equally good orders, the first by index wins."""

    seeded: ClassVar[bool] = False
    parallel: ClassVar[bool] = True

    def solve(self, instance: Instance, budget: Budget, seed: int, incumbent: Incumbent) -> None:
        pending = iter(range(self.count_parts(instance.containers)))
        done: list[Parts] = []
        incumbent.offer(listed_order(ticks_of(instance)))  # a part of a large instance takes years

        def work(_thread: int) -> None:
            for part in pending:
                result = self.solve_part(instance, part, budget)
                done.append(result)
                # Only a head start for the trace: ties are settled by the merge.
                if result.makespan < incumbent.makespan:
                    incumbent.offer(result.order)
                if budget.spent:
                    return

        on_threads(work, budget, min(budget.threads, self.count_parts(instance.containers)))
        self.merge(instance, reduce(Parts.joined, done), incumbent)

    def count_parts(self, containers: int) -> int:
        return math.perm(containers, _prefix_length(containers))

    def solve_part(self, instance: Instance, part: int, budget: Budget) -> Parts:
        prefix = _prefix(instance.containers, part)
        order, makespan, seen = best_after(ticks_of(instance), prefix, budget.flag)
        best = tuple(order.tolist()) if makespan < NEVER else ()
        return Parts(makespan, best, seen / self.count_parts(instance.containers), int(seen == 1))

    def merge(self, instance: Instance, parts: Parts, incumbent: Incumbent) -> None:
        # Under precedences, the parts begun in a short run may hold no valid order.
        incumbent.offer(parts.order or listed_order(ticks_of(instance)), wins_ties=True)
        finished = parts.finished == self.count_parts(instance.containers)
        incumbent.details["share_of_orders"] = 1.0 if finished else parts.share
        incumbent.hit_limit = not finished
        if finished:
            incumbent.prove(incumbent.makespan)


def _prefix_length(count: int) -> int:
    length = 0
    while count - length > _PART_CONTAINERS and math.perm(count, length + 1) <= _MAX_PARTS:
        length += 1
    return length


def _prefix(count: int, part: int) -> Ints:
    """The `part`-th prefix in lexicographic order."""
    length, free, prefix = _prefix_length(count), list(range(count)), []
    for place in range(1, length + 1):
        choice, part = divmod(part, math.perm(count - place, length - place))
        prefix.append(free.pop(choice))
    return np.array(prefix, dtype=np.int64)
