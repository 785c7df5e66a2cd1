"""Of equally quick plans, a crew would rather work the one that goes hatch by hatch, and level."""

import time
from collections import deque
from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from qcyt.problem.compiled import Ints
from qcyt.problem.evaluation import as_listed, as_worked, makespan_in_ticks
from qcyt.problem.instance import Instance
from qcyt.problem.internals import pairs_of, quay_of
from qcyt.problem.orders import listed_order, repaired
from qcyt.problem.precedences import adjacency
from qcyt.solvers.tidiness import Layout


def tidied(instance: Instance, order: Ints, cranes: Ints, seconds: float) -> tuple[Ints, Ints]:
    """A ship's order and cranes, with what changes can be found that cost no time."""
    plan = _Plan(instance, order, cranes, time.monotonic() + seconds)
    plan.attempt(*as_listed(instance))
    plan.join_stays()
    plan.level_decks()
    plan.sort_stays()
    return plan.order, plan.cranes


class _Plan:
    """Invariant: neither the makespan nor any measure of untidiness ever grows."""

    def __init__(self, instance: Instance, order: Ints, cranes: Ints, deadline: float) -> None:
        assert instance.cells
        self.order, self.cranes = order, cranes
        self._instance, self._deadline = instance, deadline
        self._quay, self._layout = quay_of(instance), Layout(instance.cells)
        self._makespan = makespan_in_ticks(instance, order, cranes)
        self._untidiness = self._layout.untidiness(order, cranes)

    def attempt(self, order: Ints, cranes: Ints) -> bool:
        """Takes these in place of its own, if they are no worse in any way."""
        order = as_worked(self._instance, repaired(self._quay.ticks, order), cranes)
        if (makespan := makespan_in_ticks(self._instance, order, cranes)) > self._makespan:
            return False
        untidiness = self._layout.untidiness(order, cranes)
        if np.greater(untidiness, self._untidiness).any():
            return False
        self.order, self.cranes = order, cranes
        self._makespan, self._untidiness = makespan, untidiness
        return True

    def join_stays(self) -> None:
        """Lets one crane do two successive stays at a hatch in one go."""
        tried: set[tuple[int, ...]] = set()
        while self._has_time():
            for early, late in pairwise(self._stays()):
                key = (early[0], early[-1], late[0], late[-1])
                if key in tried or self._layout.hatch[early[0]] != self._layout.hatch[late[0]]:
                    continue
                tried.add(key)
                if any(self._has_time() and self.attempt(*way) for way in self._joins(early, late)):
                    break
            else:
                return

    def level_decks(self) -> None:
        """Hatch by hatch from the deepest step, postpones the lifts that dig below a limit."""
        layout = self._layout
        left, deepest = layout.steps_left(self.order), np.zeros(layout.hatch.max() + 1, np.int64)
        np.maximum.at(deepest, layout.hatch[layout.low[left]], layout.depth[left])
        for hatch in np.argsort(-deepest, kind="stable"):
            for limit in range(1, deepest[hatch]):
                if not self._has_time() or self.attempt(self._levelled(hatch, limit), self.cranes):
                    break

    def sort_stays(self) -> None:
        """Puts each stay back in the listed order, or else its halves, and so on."""
        rank, pending = np.argsort(listed_order(self._quay.ticks)), deque(self._stays())
        while pending and self._has_time():
            boxes = pending.popleft()
            if (np.diff(rank[boxes]) > 0).all():
                continue
            trial = self.order.copy()
            trial[np.isin(trial, boxes)] = boxes[np.argsort(rank[boxes])]
            if not self.attempt(trial, self.cranes):
                pending += np.array_split(boxes, 2)

    def _has_time(self) -> bool:
        return time.monotonic() < self._deadline

    def _stays(self) -> list[Ints]:
        """Hatch by hatch: the lifts that one crane does there with no others between them."""
        order, hatch, cranes = self.order, self._layout.hatch, self.cranes
        turn = np.argsort(order[np.argsort(cranes[order], kind="stable")])
        boxes = order[np.argsort(hatch[order], kind="stable")]
        breaks = (np.diff(turn[boxes]) != 1) | (np.diff(cranes[boxes]) != 0)
        return np.split(boxes, 1 + np.flatnonzero(breaks | (np.diff(hatch[boxes]) != 0)))

    def _joins(self, early: Ints, late: Ints) -> Iterator[tuple[Ints, Ints]]:
        """The later stay straight after the earlier one, and the earlier straight before it."""
        for moved, anchor, after in ((late, early[-1], 1), (early, late[0], 0)):
            cranes, rest = self.cranes.copy(), self.order[~np.isin(self.order, moved)]
            cranes[moved] = cranes[anchor]
            if ((self._quay.first_crane <= cranes) & (cranes <= self._quay.last_crane)).all():
                yield np.insert(rest, np.argmax(rest == anchor) + after, moved), cranes

    def _levelled(self, hatch: int, limit: int) -> Ints:
        layout, count = self._layout, len(self.order)
        steep = (layout.hatch[layout.low] == hatch) & (layout.depth > limit)
        pairs = np.column_stack([layout.high[steep], layout.low[steep]])
        first, second = np.vstack([pairs_of(self._instance), pairs]).T
        above_start, above = adjacency(second, first, count)
        below_start, below = adjacency(first, second, count)
        ticks = self._quay.ticks._replace(
            above_start=above_start, above=above, below_start=below_start, below=below
        )
        order = repaired(ticks.frozen(), self.order)
        # A user's own precedences may contradict these, and some lifts are then left out.
        return order if np.bincount(order).max() == 1 else self.order
