"""Working a plan as crews do: cranes keep their orders, and trucks go to whoever asks first."""

import numpy as np

from qcyt.problem.compiled import NEVER, Ints, kernel
from qcyt.problem.quay import Quay
from qcyt.problem.quay_timing import add_lift, arrival, new_timeline, overlap, truck_request


@kernel
def waits(quay: Quay, order: Ints, cranes: Ints) -> Ints:
    """By container and crane: how many lifts that crane must have done before the container.

    They are those that precede it or, earlier in `order`, clash with it.
    """
    count, ticks = len(order), quay.ticks
    needed, number = np.zeros((count, quay.cranes), np.int64), np.zeros(count, np.int64)
    last = np.full(quay.cranes, count)
    # By container: its crane's latest lift at a lower position, and at a higher one.
    lower, higher = np.zeros(count, np.int64), np.zeros(count, np.int64)
    for box in order:
        own = cranes[box]
        for other in range(quay.cranes):
            lift, nearer = last[other], higher if other < own else lower
            while other != own and lift < count and overlap(quay, lift, other, box, own) <= 0:
                lift = nearer[lift]
            needed[box, other] = number[lift] if lift < count else 0
        for above in ticks.above[ticks.above_start[box] : ticks.above_start[box + 1]]:
            needed[box, cranes[above]] = max(needed[box, cranes[above]], number[above])
        for side, links in ((-1, lower), (1, higher)):
            lift = last[own]
            while lift < count and side * quay.position[lift] <= side * quay.position[box]:
                lift = links[lift]
            links[box] = lift
        number[box], last[own] = needed[box, own] + 1, box
    return needed


@kernel
def dispatched(quay: Quay, order: Ints, cranes: Ints) -> Ints:
    """Returns the order in which lifts ask for trucks, if cranes give way as in `order`."""
    count, needed, line = len(order), waits(quay, order, cranes), new_timeline(quay)
    following, heads = np.zeros(count, np.int64), np.full(quay.cranes, count)
    for place in range(count - 1, -1, -1):
        box = order[place]
        following[box], heads[cranes[box]] = heads[cranes[box]], box
    done, result = np.zeros(quay.cranes, np.int64), np.zeros(count, np.int64)
    for place in range(count):
        soonest, chosen, there = NEVER, 0, 0
        for crane in range(quay.cranes):
            box = heads[crane]
            free = box < count
            for other in range(quay.cranes if free else 0):
                free &= done[other] >= needed[box, other]
            if free:
                arrive = arrival(quay, line, box, crane)
                request = truck_request(quay, line, box, crane, arrive)
                if request < soonest:
                    soonest, chosen, there = request, box, arrive
        add_lift(quay, line, chosen, cranes[chosen], there)
        result[place], heads[cranes[chosen]] = chosen, following[chosen]
        done[cranes[chosen]] += 1
    return result
