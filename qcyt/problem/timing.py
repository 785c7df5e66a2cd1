"""The best schedule for one crane's order.

Trucks are identical, so taking the first one back is never worse than another choice.
"""

import heapq
from collections.abc import Iterator, Sequence

import numpy as np

from qcyt.problem.compiled import Ints, hot, inline
from qcyt.problem.ticks import Ticks


@inline
def departure(ticks: Ticks, previous: int, box: int, crane: int, truck: int) -> int:
    """When `box` leaves, if `previous` left at time `crane` and a truck is back at `truck`."""
    start = crane + ticks.reposition[previous, box]
    if ticks.wait_for_truck:
        start = max(start, truck)
    return max(start + ticks.unload[box], truck)


@inline
def round_trip(ticks: Ticks, box: int) -> int:
    return 2 * ticks.transport[box] + ticks.stack


@inline
def delivery(ticks: Ticks, box: int) -> int:
    return ticks.transport[box] + ticks.stack


@inline
def send_first_truck(backs: Ints, after: Ints, back: int) -> None:
    """Writes to `after` the sorted return times `backs`, with the first replaced by `back`.

    The two may be one array. `back` is at least `backs[0]`. There are no branches to mispredict.
    """
    last = len(backs) - 1
    for k in range(last):
        after[k] = min(backs[k + 1], max(backs[k], back))
    after[last] = max(backs[last], back)


def makespan_of(ticks: Ticks, order: Ints) -> int:
    return makespan_with(ticks, order, np.zeros(ticks.trucks, np.int64))


@hot
def makespan_with(ticks: Ticks, order: Ints, backs: Ints) -> int:
    """Returns the makespan of a valid order. Invariant: `backs` is ascending."""
    previous, crane, finish = len(ticks.unload), 0, 0
    for box in order:
        crane = departure(ticks, previous, box, crane, backs[0])
        send_first_truck(backs, backs, crane + round_trip(ticks, box))
        previous, finish = box, max(finish, crane + delivery(ticks, box))
    return finish


def timed_lifts(ticks: Ticks, order: Sequence[int] | Ints) -> Iterator[tuple[int, ...]]:
    """Container, truck, start, ready, depart and complete of each lift, in ticks.

    Of trucks that are back together, the lowest number goes.
    """
    boxes = np.array(order, dtype=np.int64)
    moves = ticks.reposition[np.append(len(ticks.unload), boxes)[:-1], boxes].tolist()
    unload, transport = ticks.unload.tolist(), ticks.transport.tolist()
    fleet, depart = [(0, truck) for truck in range(1, ticks.trucks + 1)], 0
    for box, move in zip(boxes.tolist(), moves, strict=True):
        back, truck = fleet[0]
        start = max(depart + move, back if ticks.wait_for_truck else 0)
        depart = max(start + unload[box], back)
        complete = depart + transport[box] + ticks.stack
        heapq.heapreplace(fleet, (complete + transport[box], truck))
        yield box, truck, start, start + unload[box], depart, complete
