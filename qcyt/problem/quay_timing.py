"""Timing an order with several cranes: each lift goes as early as those before it allow.

Here and in the solvers, `cranes[j]` is the crane of container j, from 0.
"""

from typing import NamedTuple

import numpy as np

from qcyt.problem.compiled import NEVER, Ints, hot, inline, kernel
from qcyt.problem.quay import Quay
from qcyt.problem.timing import delivery, round_trip, send_first_truck


class Timeline(NamedTuple):
    """The lifts timed so far. Container C stands for none."""

    last: Ints  # by crane: its latest lift
    arrive: Ints  # by container, like the next two
    depart: Ints
    moved_from: Ints  # its crane's latest lift at another position
    backs: Ints  # when the trucks are back, ascending; empty if each container has its own


@kernel
def new_timeline(quay: Quay) -> Timeline:
    count, trucks = len(quay.position), quay.ticks.trucks
    return Timeline(
        last=np.full(quay.cranes, count),
        arrive=np.zeros(count, np.int64),
        depart=np.zeros(count, np.int64),
        moved_from=np.zeros(count, np.int64),
        backs=np.zeros(trucks if trucks < count else 0, np.int64),
    )


@inline
def overlap(quay: Quay, one: int, crane: int, other: int, other_crane: int) -> int:
    """How far one of two cranes must give way between these lifts. Above 0, they clash."""
    distance = quay.position[one] - quay.position[other]
    apart = quay.separation * abs(crane - other_crane)
    return apart + (distance if crane < other_crane else -distance)


@inline
def arrival(quay: Quay, line: Timeline, box: int, crane: int) -> int:
    """Returns when `crane` can begin on `box`, after all lifts on the timeline."""
    ticks, time = quay.ticks, 0
    for k in range(ticks.above_start[box], ticks.above_start[box + 1]):
        time = max(time, line.depart[ticks.above[k]])
    return way_there(quay, line, box, crane, time)


@inline
def way_there(quay: Quay, line: Timeline, box: int, crane: int, time: int) -> int:
    """Returns the first moment from `time` on at which `crane` can stand at `box`."""
    previous = line.last[crane]
    if previous == len(quay.position):
        distance = quay.placed[crane] * abs(quay.position[box] - quay.start[crane])
        time = max(time, quay.ready[crane] + quay.gantry * distance)
    else:
        distance = abs(quay.position[box] - quay.position[previous])
        time = max(time, line.depart[previous] + quay.gantry * distance)
    for other in range(quay.cranes):
        if other != crane:
            time = _way_clear(quay, line, other, box, crane, time)
    return time


@inline
def _way_clear(quay: Quay, line: Timeline, other: int, box: int, crane: int, time: int) -> int:
    """Returns the first moment from `time` on at which the `other` crane is out of the way.

    That crane has travelled between its lifts, so no earlier one clears after a later one.
    """
    lift = line.last[other]
    while lift != len(quay.position):
        way = overlap(quay, lift, other, box, crane)
        clear = line.depart[lift] + quay.gantry * way
        if way > 0 or clear <= time:
            return max(clear, time)
        lift = line.moved_from[lift]
    return time


@inline
def truck_request(quay: Quay, line: Timeline, box: int, crane: int, arrive: int) -> int:
    """Returns when the lift wants its truck: as it is ready or, under the safety rule, starts."""
    start = arrive + quay.ticks.reposition[line.last[crane], box]
    return start if quay.ticks.wait_for_truck else start + quay.ticks.unload[box]


@inline
def add_lift(quay: Quay, line: Timeline, box: int, crane: int, arrive: int) -> int:
    """Puts a lift on the timeline, on the first truck back. Returns its completion."""
    ticks, taken = quay.ticks, truck_request(quay, line, box, crane, arrive)
    if len(line.backs):
        taken = max(taken, line.backs[0])
    depart = taken + ticks.unload[box] if ticks.wait_for_truck else taken
    if len(line.backs):
        send_first_truck(line.backs, line.backs, depart + round_trip(ticks, box))
    add_stand(quay, line, box, crane, arrive, depart)
    return depart + delivery(ticks, box)


@inline
def add_stand(quay: Quay, line: Timeline, box: int, crane: int, arrive: int, depart: int) -> None:
    previous = line.last[crane]
    stays = previous < len(quay.position) and quay.position[previous] == quay.position[box]
    line.moved_from[box] = line.moved_from[previous] if stays else previous
    line.last[crane], line.arrive[box], line.depart[box] = box, arrive, depart


@hot
def retime(quay: Quay, line: Timeline, order: Ints, cranes: Ints) -> int:
    """Times a whole valid order afresh, and returns its makespan."""
    for crane in range(quay.cranes):
        line.last[crane] = len(quay.position)
    for truck in range(len(line.backs)):
        line.backs[truck] = 0
    finish = 0
    for box in order:
        arrive = arrival(quay, line, box, cranes[box])
        finish = max(finish, add_lift(quay, line, box, cranes[box], arrive))
    return finish


def quay_makespan(quay: Quay, order: Ints, cranes: Ints) -> int:
    return retime(quay, new_timeline(quay), order, cranes)


def truck_events(quay: Quay, order: Ints, cranes: Ints) -> Ints:
    """By container: the moment at which it takes its truck."""
    retime(quay, line := new_timeline(quay), order, cranes)
    return line.depart - quay.ticks.wait_for_truck * quay.ticks.unload


def in_event_order(quay: Quay, order: Ints, cranes: Ints) -> Ints:
    """An order that is no slower, and in which lifts take their trucks one after the other."""
    while (np.diff(events := truck_events(quay, order, cranes)[order]) < 0).any():
        order = order[np.argsort(events, kind="stable")]
    return order


@kernel
def earliest_cranes(quay: Quay, order: Ints) -> Ints:
    """Gives each lift in turn to the crane that can do it first, and of equals the busiest."""
    line, cranes = new_timeline(quay), np.zeros(len(order), np.int64)
    for box in order:
        best = (NEVER, 0)
        for crane in range(quay.first_crane[box], quay.last_crane[box] + 1):
            free = 0 if line.last[crane] == len(order) else line.depart[line.last[crane]]
            request = truck_request(quay, line, box, crane, arrival(quay, line, box, crane))
            if (request, -free) < best:
                best, cranes[box] = (request, -free), crane
        add_lift(quay, line, box, cranes[box], arrival(quay, line, box, cranes[box]))
    return cranes
