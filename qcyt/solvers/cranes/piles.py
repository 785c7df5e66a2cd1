"""The ship as piles: runs of lifts at one position, which cranes work off from the top."""

from typing import NamedTuple

import numpy as np

from qcyt.problem.compiled import NEVER, Ints, kernel
from qcyt.problem.precedences import adjacency
from qcyt.problem.quay import Quay


class Piles(NamedTuple):
    """Pile p is `boxes[begin[p]:begin[p + 1]]`, in a valid order.

    It waits for the whole of `above[above_start[p]:above_start[p + 1]]`.
    """

    boxes: Ints
    begin: Ints
    above_start: Ints
    above: Ints
    quickest: Ints  # by container: the shortest reposition to it
    work: Ints  # running sum of the lifts, with those repositions, along `boxes`


def piles_of(quay: Quay, order: Ints, quickest: Ints) -> Piles:
    """Cuts a valid order where the crane moves on, or loses more than a lift's time."""
    ticks, lift = quay.ticks, quay.ticks.unload + quickest
    detour = ticks.reposition[order[:-1], order[1:]] - quickest[order[1:]]
    cuts = (np.diff(quay.position[order]) != 0) | (detour > lift[order[1:]])
    pile = np.append(0, cuts.cumsum())[np.argsort(order)]
    count = int(pile.max()) + 1
    pairs = np.unique(np.repeat(pile, np.diff(ticks.below_start)) * count + pile[ticks.below])
    first, second = np.divmod(pairs[pairs // count != pairs % count], count)
    begin = np.concatenate([[0], np.flatnonzero(cuts) + 1, [len(order)]])
    work = np.append(0, lift[order].cumsum())
    return Piles(order.copy(), begin, *adjacency(second, first, count), quickest, work)


@kernel
def nearest_first(quay: Quay, order: Ints, hatch: Ints, handicap: Ints) -> Ints:
    """Returns a valid order in which each stay in a hatch goes on with the nearest free lift.

    `handicap` is added to the distance of each container.
    """
    ticks, order = quay.ticks, order.copy()
    blockers, previous = ticks.above_start[1:] - ticks.above_start[:-1], len(order)
    for place in range(len(order)):
        least, chosen = NEVER, place
        for k in range(place, len(order)):
            box = order[k]
            if hatch[box] != hatch[order[place]]:
                break
            move = ticks.reposition[previous, box] + handicap[box]
            if place:
                move += (quay.gantry + 1) * abs(quay.position[box] - quay.position[previous])
            if blockers[box] == 0 and move < least:
                least, chosen = move, k
        previous = order[chosen]
        for k in range(chosen, place, -1):
            order[k] = order[k - 1]
        order[place] = previous
        for k in range(ticks.below_start[previous], ticks.below_start[previous + 1]):
            blockers[ticks.below[k]] -= 1
    return order
