"""Of equally quick plans, a crew would rather work the one that goes tier by tier."""

from collections import deque
from itertools import pairwise

import numpy as np

from qcyt.problem.compiled import Ints
from qcyt.problem.orders import listed_order
from qcyt.problem.ticks import Ticks
from qcyt.problem.timing import makespan_of

_MAX_LIFTS_TIMED = 20_000_000


def tidied(ticks: Ticks, order: Ints, bays: Ints) -> Ints:
    """Puts stretches back in the listed order wherever that costs no time.

    It tries the whole, then each stay in a bay, then their halves. The listed order is valid,
    so sorting a stretch by it breaks no precedence.
    """
    rank, makespan = np.argsort(listed_order(ticks)), makespan_of(ticks, order)
    stays = pairwise([0, *(1 + np.flatnonzero(np.diff(bays[order]))), len(order)])
    pending = deque([(0, len(order)), *stays])
    trials = _MAX_LIFTS_TIMED // (len(order) * ticks.trucks)
    while pending and trials:
        trials -= 1
        begin, end = pending.popleft()
        trial = order.copy()
        trial[begin:end] = order[begin:end][np.argsort(rank[order[begin:end]])]
        if (time := makespan_of(ticks, trial)) <= makespan:
            order, makespan = trial, time
        elif end - begin > 2:
            pending += [(begin, (begin + end) // 2), ((begin + end) // 2, end)]
    return order
