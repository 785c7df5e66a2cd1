"""What a user's solver sees of its run."""

import math
from collections.abc import Iterable, Mapping
from numbers import Integral, Real
from typing import Any

import numpy as np

from qcyt.problem.checker import check
from qcyt.problem.errors import ScheduleError
from qcyt.problem.instance import Instance
from qcyt.problem.schedule import Lift
from qcyt.problem.timing import indices_of, schedule_of
from qcyt.solvers.budget import Budget
from qcyt.solvers.incumbent import Incumbent


class Run:
    """The budget and seed of one run, and the way to report results as they are found."""

    def __init__(self, instance: Instance, budget: Budget, seed: int, best: Incumbent) -> None:
        self.time_limit = budget.seconds
        self.threads = budget.threads
        self.seed = seed
        self._instance, self._budget, self._best = instance, budget, best
        self._broken: ScheduleError | None = None

    @property
    def remaining(self) -> float:
        """Seconds until the limit."""
        return self._budget.remaining

    def report(
        self,
        order: Iterable[str | int] | None = None,
        *,
        schedule: Iterable[Lift | Mapping[str, Any]] | None = None,
        lower_bound: float | None = None,
    ) -> None:
        """Reports an order (of ids, or of indices from 0), a timed schedule, or a proven bound.

        Anything wrong raises a ScheduleError and makes the run `invalid`, even if it is caught.
        """
        try:
            if schedule is not None:
                rows = _listed("schedule", schedule)
                check(self._instance, rows)
                self._offer(
                    [r.container if isinstance(r, Lift) else str(r["container"]) for r in rows]
                )
            if order is not None:
                self._offer(_listed("order", order))
            if lower_bound is not None:
                self._prove(lower_bound)
        except ScheduleError as error:
            self._broken = error
            raise

    def _offer(self, order: list[Any]) -> None:
        instance = self._instance
        if not all(isinstance(box, Integral) for box in order):
            order = indices_of(instance, [str(box) for box in order])
        if sorted(order) != list(range(instance.containers)):
            raise ScheduleError("containers", "the order does not hold each container once")
        place = np.argsort(order)[instance._pairs]
        if (place[:, 0] > place[:, 1]).any():
            check(instance, schedule_of(instance, order))  # raises, naming the pair
        self._best.offer(order)

    def _prove(self, bound: Any) -> None:
        if isinstance(bound, bool) or not isinstance(bound, Real) or not abs(float(bound)) < 1e15:
            raise ScheduleError("bound", f"{bound!r:.40} is not a time")
        # Rounding up is free, as makespans are whole ticks. Floating-point noise is let off.
        ticks = float(bound) * self._instance._scale
        self._best.prove(math.ceil(ticks - 1e-4 - 1e-15 * ticks))


def _listed(key: str, values: Any) -> list[Any]:
    if isinstance(values, str | Mapping) or not isinstance(values, Iterable):
        raise ScheduleError("format", f"the {key} is not a list: {values!r:.40}")
    return list(values)
