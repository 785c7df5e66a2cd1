"""What cranes and trucks must lose between bays and at the two ends. docs/methods.md argues it."""

import heapq
import math

import numpy as np

from qcyt.problem.compiled import NEVER, Floats, Ints
from qcyt.problem.quay import Quay
from qcyt.problem.quay_bounds import Least, least_times, simple_quay_bound
from qcyt.solvers.cranes import tuning
from qcyt.solvers.cranes.entries import Entries

_ROUNDING = 1e-12  # the blend is in floating point, and must never round up


def quay_bound(quay: Quay) -> int:
    """Any number of the cranes may stay idle, so it is the least over how many work."""
    least, best = least_times(quay), NEVER
    entries, tails = Entries(quay, least), np.sort(least.tail).cumsum()
    for cranes in range(min(quay.cranes, len(tails)), 0, -1):
        if int(least.lift.sum()) // cranes >= best:
            break
        busy = int(least.lift.sum()) + entries.least(cranes)
        bound = -(-(busy + int(tails[cranes - 1])) // cranes)
        if bound < best and quay.ticks.trucks < len(tails):
            bound = max(bound, blended_bound(quay, least, cranes, busy))
        best = min(best, bound)
    return max(best, simple_quay_bound(quay), entries.narrow_stretch_bound())


def blended_bound(quay: Quay, least: Least, cranes: int, busy: int) -> int:
    """The makespan is at least any blend of the cranes' mean time and the trucks'.

    The two pull apart at the end, where cranes want short deliveries and trucks long ones.
    """
    ticks, ends = quay.ticks, _Ends(quay, least)
    trips = 2 * ticks.transport + ticks.stack
    driving = int((trips + ticks.wait_for_truck * ticks.unload).sum()) + _first_waits(quay, least)
    best = 0.0
    for share in tuning.CRANE_SHARES:
        crane, truck = share / cranes, (1 - share) / ticks.trucks
        best = max(best, crane * busy + truck * driving + ends.least(cranes, crane, truck))
    return math.ceil(best - _ROUNDING * (busy + driving) - 1e-6)


def _first_waits(quay: Quay, least: Least) -> int:
    """The least sum of the first T truck events: short lifts first, on the first free crane."""
    ticks, total = quay.ticks, 0
    free = sorted(np.maximum(quay.first_arrivals(), least.head).min(axis=1).tolist())
    for lift in np.sort(least.lift)[: ticks.trucks].tolist():
        total += free[0] if ticks.wait_for_truck else free[0] + lift
        heapq.heapreplace(free, free[0] + lift)
    if ticks.wait_for_truck:
        total += int(np.sort(least.lift - ticks.unload)[: ticks.trucks].sum())
    return total


class _Ends:
    """The trucks' last loads, as a chain on each crane, on a grid of leads that rounds down."""

    def __init__(self, quay: Quay, least: Least) -> None:
        ticks, self._trucks = quay.ticks, quay.ticks.trucks
        trips = 2 * ticks.transport + ticks.stack
        # A lift that is not its truck's last has at least this lead.
        self._returning = int(trips.min() + least.tail.min())
        self._step = max(-(-int(least.tail.max()) // tuning.END_CELLS), 1)
        # Boxes with nearly the same tail count as one that has the best of each.
        by_tail = np.argsort(least.tail, kind="stable")
        firsts = np.unique(least.tail[by_tail] // self._step, return_index=True)[1]
        self._tail = least.tail[by_tail][firsts]
        self._lift = np.minimum.reduceat(least.lift[by_tail], firsts)
        self._trip = np.maximum.reduceat(trips[by_tail], firsts)
        leads = np.maximum(self._step * np.arange(tuning.END_CELLS + 1)[:, None], self._tail)
        self._waste = [np.zeros(len(leads), np.int64)]  # of r boxes, by the first's least lead
        for _ in range(self._trucks - 1):
            self._waste.append(self._with_next(leads, len(self._waste)).min(axis=1))

    def _with_next(self, leads: Ints, boxes: int) -> Ints:
        """The waste of a chain that begins with each kind of box, at these leads."""
        onward = leads + self._lift
        beyond = np.maximum(onward - tuning.END_CELLS * self._step, 0)
        rest = self._waste[boxes - 1][np.minimum(onward // self._step, tuning.END_CELLS)]
        return leads - self._trip + rest + (boxes - 1) * beyond

    def least(self, cranes: int, crane_weight: float, truck_weight: float) -> float:
        """Of the cranes' last leads and the trucks' waste, however the T loads are spread."""
        last = crane_weight * np.minimum(self._tail, self._returning)
        one = [crane_weight * self._returning]
        one += [
            (last + truck_weight * self._with_next(self._tail, r)).min()
            for r in range(1, self._trucks + 1)
        ]
        total: Floats = np.array(one)
        for _ in range(cranes - 1):
            total = np.array([(total[: r + 1] + one[r::-1]).min() for r in range(len(one))])
        return float(total[-1])
