"""The search for shares, set up for one kind of schedule and one end of the rail."""

from itertools import count

import numpy as np

from qcyt.problem.compiled import Bools, Ints
from qcyt.problem.orders import listed_order, repaired
from qcyt.problem.quay import Quay
from qcyt.problem.quay_bounds import least_times
from qcyt.problem.times import quickest_moves
from qcyt.solvers.cranes import tuning
from qcyt.solvers.cranes.chains import chains_of
from qcyt.solvers.cranes.explored import new_cache
from qcyt.solvers.cranes.nodes import MAX_LIFTS, as_set, lookups_of, new_nodes, order_in
from qcyt.solvers.cranes.shares import Effort, new_levels, search_shares
from qcyt.solvers.randomness import stream


def cranes_alone(quay: Quay) -> Quay:
    """With a truck for each container, and every reposition its shortest. No schedule is slower."""
    ticks = quay.ticks._replace(
        unload=least_times(quay).lift,
        reposition=np.zeros_like(quay.ticks.reposition),
        trucks=len(quay.position),
        wait_for_truck=False,
    )
    return quay._replace(ticks=ticks.frozen())


def suits_shares(quay: Quay) -> bool:
    """Whether it is small, and only the cranes' lifts and travel make up its makespan."""
    ticks = quay.ticks
    if not ticks.trucks == len(quay.position) <= MAX_LIFTS or np.ptp(ticks.transport):
        return False
    return bool((ticks.reposition.max(axis=0) == quickest_moves(ticks.reposition)).all())


def mirrored(quay: Quay) -> Quay:
    """Seen from the other end of the rail."""
    last = quay.cranes - 1
    return quay._replace(
        position=-quay.position,
        first_crane=last - quay.last_crane,
        last_crane=last - quay.first_crane,
        placed=quay.placed[::-1].copy(),
        start=-quay.start[::-1],
        ready=quay.ready[::-1].copy(),
    ).frozen()


class ShareSearch:
    """`quay` has cranes alone. What one search has ruled out, the next need not look at again."""

    def __init__(
        self, quay: Quay, direction: int, from_top: bool, megabytes: float, seed: int
    ) -> None:
        self._from_top, self._direction = from_top, -direction if from_top else direction
        self._quay = mirrored(quay) if from_top else quay
        self._lookups = lookups_of(self._quay)
        self._chains = chains_of(self._quay, self._lookups, self._direction)
        self._levels, self._nodes = (
            new_levels(self._quay, self._chains),
            new_nodes(self._quay, self._lookups),
        )
        self._cache = new_cache(megabytes, len(self._levels.profile))
        self._tree_cache = new_cache(tuning.SEQUENCING_MEGABYTES, len(self._nodes.state))
        self._stamps, self._guesses, self._random = np.ones(2, np.int64), count(2), stream(seed)
        self._everything = as_set(np.ones(len(quay.position), bool))
        self._sequenced = False

    def search(
        self, limit: int, effort: Effort, stop: Ints, lifts: Bools | None = None
    ) -> tuple[int, int]:
        """The outcome and the nodes, for all lifts or only some."""
        self._levels.todo[0] = self._everything if lifts is None else as_set(lifts)
        self._stamps[0], self._sequenced = (
            next(self._guesses) if effort.thrift else 1,
            effort.sequenced,
        )
        state = self._levels, self._nodes, self._cache, self._tree_cache, self._stamps
        return search_shares(
            self._quay, self._lookups, self._chains, *state, limit, effort, self._random, stop
        )

    def found(self) -> tuple[Ints, Ints]:
        """The order and cranes of the latest search for all lifts, if that was a success."""
        quay, cranes = self._quay, self._levels.cranes.copy()
        if self._sequenced:
            order = order_in(self._nodes, quay.cranes)[0]
        else:
            order = listed_order(quay.ticks)
            turns = self._direction * quay.position[order], -self._direction * cranes[order]
            order = repaired(quay.ticks, order[np.lexsort(turns)])
        return order, quay.cranes - 1 - cranes if self._from_top else cranes
