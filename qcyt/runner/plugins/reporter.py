"""Checking what a user's solver reports."""

import math
from collections.abc import Mapping
from numbers import Real
from typing import Any

import numpy as np

from qcyt.problem.errors import ScheduleError
from qcyt.problem.evaluation import as_list, checked_order, order_of
from qcyt.problem.instance import Instance
from qcyt.problem.internals import is_format_1, scale_of, time_in_units
from qcyt.problem.times import Time
from qcyt.solvers.incumbent import Incumbent

_PLAIN = int | float | str | None


class Reporter:
    """`broken` keeps the rule that a report broke, in case the solver catches the error.

    A solver that names no cranes was written for one. Its times and bounds are then those of
    another problem, so with several cranes only its orders count.
    """

    def __init__(self, instance: Instance, best: Incumbent) -> None:
        self._instance, self._best = instance, best
        self._knows_cranes, self._bound = instance.cranes == 1, 0
        self.broken: ScheduleError | None = None

    def report(self, order: Any, cranes: Any, schedule: Any, lower_bound: Any) -> Time | None:
        ticks = None
        try:
            if cranes is not None and order is None:
                raise ScheduleError("format", "cranes were reported without an order")
            if schedule is not None:
                ticks = self._offer_schedule(as_list("schedule", schedule))
            if order is not None:
                ticks = self._best.offer(*checked_order(self._instance, order, cranes))
                self._knows_cranes |= cranes is not None
            if lower_bound is not None:
                self._bound = max(self._bound, self._in_ticks(lower_bound))
        except ScheduleError as error:
            self.broken = error
            raise
        if self._knows_cranes:
            self._best.prove(self._bound)
        return None if ticks is None else time_in_units(self._instance, ticks)

    def count(self, counters: Any) -> None:
        if not isinstance(counters, Mapping):
            raise TypeError(f"counters must be like {{'moves': 12}}, not {counters!r:.40}")
        for name, value in counters.items():
            plain = value.item() if isinstance(value, np.generic) else value
            if isinstance(plain, float) and not math.isfinite(plain):
                plain = None  # JSON has no word for it
            self._best.details[str(name)] = plain if isinstance(plain, _PLAIN) else repr(plain)

    def _offer_schedule(self, rows: list[Any]) -> int:
        instance = self._instance
        if is_format_1(instance) or not all(map(_names_no_crane, rows)):
            self._knows_cranes = True
            return self._best.offer(*order_of(instance, rows))
        return self._best.offer(*checked_order(instance, [str(row["container"]) for row in rows]))

    def _in_ticks(self, bound: Any) -> int:
        if isinstance(bound, bool) or not isinstance(bound, Real) or not abs(float(bound)) < 1e15:
            raise ScheduleError("bound", f"{bound!r:.40} is not a time")
        # Rounding up is free, as makespans are whole ticks. Floating-point noise is let off.
        ticks = float(bound) * scale_of(self._instance)
        return math.ceil(ticks - 1e-4 - 1e-15 * ticks)


def _names_no_crane(row: Any) -> bool:
    return isinstance(row, Mapping) and "container" in row and "crane" not in row
