"""Where a solver reports what it finds."""

import threading
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from qcyt.problem.compiled import NEVER, Ints
from qcyt.problem.instance import Instance
from qcyt.problem.internals import ticks_of
from qcyt.problem.timing import makespan_of


class Incumbent:
    """The best order and bound so far, in ticks. Any thread may report.

    Orders are timed here, never by the solver. `on_change` runs after each improvement.
    `details` holds what else the solver wants recorded, as JSON values. A solver that
    keeps its own clock sets `hit_limit`.
    """

    def __init__(
        self, instance: Instance, on_change: Callable[["Incumbent"], None] = lambda _: None
    ) -> None:
        self.order: Ints | None = None
        self.makespan = NEVER
        self.bound = 0
        self.hit_limit = False
        self.details: dict[str, Any] = {}
        self._ticks = ticks_of(instance)
        self.on_proof: Callable[[], None] = lambda: None
        self._on_change = on_change
        self._lock = threading.Lock()

    @property
    def proven(self) -> bool:
        return self.bound >= self.makespan

    def best(self) -> tuple[int, Ints]:
        """The makespan and its order, which another thread cannot put out of step."""
        with self._lock:
            assert self.order is not None
            return self.makespan, self.order

    def offer(self, order: Ints | Sequence[int], wins_ties: bool = False) -> int:
        """Keeps an order of all container indices if it is the best yet. Returns its makespan."""
        boxes = np.array(order, dtype=np.int64)
        if not np.array_equal(np.sort(boxes), np.arange(len(self._ticks.unload))):
            raise ValueError("the order does not hold each container once")
        makespan = makespan_of(self._ticks, boxes)
        with self._lock:
            if makespan < self.makespan + wins_ties:
                self.order, self.makespan = boxes, makespan
                self._changed()
        return makespan

    def prove(self, bound: int) -> None:
        """Records that no schedule ends before `bound`."""
        with self._lock:
            if bound > self.bound:
                self.bound = int(bound)
                self._changed()

    def _changed(self) -> None:
        self._on_change(self)
        if self.proven:
            self.on_proof()
