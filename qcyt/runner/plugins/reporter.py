"""Checking what a user's solver reports."""

import math
from collections.abc import Iterable, Mapping
from numbers import Integral, Real
from typing import Any

import numpy as np

from qcyt.problem.checker import check
from qcyt.problem.errors import ScheduleError
from qcyt.problem.instance import Instance
from qcyt.problem.internals import pairs_of, scale_of
from qcyt.problem.schedule import Lift
from qcyt.problem.timing import indices_of, schedule_of
from qcyt.solvers.incumbent import Incumbent


class Reporter:
    """`broken` keeps the rule that a report broke, in case the solver catches the error."""

    def __init__(self, instance: Instance, best: Incumbent) -> None:
        self._instance, self._best = instance, best
        self.broken: ScheduleError | None = None

    def report(self, order: Any, schedule: Any, lower_bound: Any) -> None:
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
            self.broken = error
            raise

    def _offer(self, order: list[Any]) -> None:
        instance = self._instance
        if not all(isinstance(box, Integral) for box in order):
            order = indices_of(instance, [str(box) for box in order])
        if sorted(order) != list(range(instance.containers)):
            raise ScheduleError("containers", "the order does not hold each container once")
        place = np.argsort(order)[pairs_of(instance)]
        if (place[:, 0] > place[:, 1]).any():
            check(instance, schedule_of(instance, order))  # raises, naming the pair
        self._best.offer(order)

    def _prove(self, bound: Any) -> None:
        if isinstance(bound, bool) or not isinstance(bound, Real) or not abs(float(bound)) < 1e15:
            raise ScheduleError("bound", f"{bound!r:.40} is not a time")
        # Rounding up is free, as makespans are whole ticks. Floating-point noise is let off.
        ticks = float(bound) * scale_of(self._instance)
        self._best.prove(math.ceil(ticks - 1e-4 - 1e-15 * ticks))


def _listed(key: str, values: Any) -> list[Any]:
    if isinstance(values, str | Mapping) or not isinstance(values, Iterable):
        raise ScheduleError("format", f"the {key} is not a list: {values!r:.40}")
    return list(values)
