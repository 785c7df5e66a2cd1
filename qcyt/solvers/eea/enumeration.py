"""Depth-first enumeration of crane orders. A prefix is timed once for all its orders."""

import numpy as np

from qcyt.problem.compiled import NEVER, Ints, Records, hot, inline, raised, record
from qcyt.problem.ticks import Ticks
from qcyt.problem.timing import delivery, departure, round_trip, send_first_truck

_TAIL = 3  # the last containers are timed in registers: nearly all nodes of the tree lie there
# After d containers: the last departure, the latest completion, and the next place to choose from.
_STATE = record("crane", "finish", "choice")


def best_after(ticks: Ticks, prefix: Ints, stop: Ints) -> tuple[Ints, int, float]:
    """The lexicographically first best order that begins with `prefix`, and its makespan.

    The third value is the share of such orders seen before `stop` was raised.
    """
    count = len(ticks.unload)
    others = np.ones(count, np.bool_)
    others[prefix] = False
    order = np.concatenate((prefix, np.flatnonzero(others)))
    states = np.zeros(count + 1, _STATE)
    backs = np.zeros((count + 1, max(ticks.trucks, _TAIL)), np.int64)
    backs[:, ticks.trucks :] = NEVER
    blockers = ticks.above_start[1:] - ticks.above_start[:-1]
    best = order.copy()
    makespan, share = _walk(ticks, order, len(prefix), states, backs, blockers, best, stop)
    return best, makespan, share


@hot
def _walk(
    ticks: Ticks,
    order: Ints,
    root: int,
    states: Records,
    backs: Ints,
    blockers: Ints,
    best: Ints,
    stop: Ints,
) -> tuple[int, float]:
    """Invariant: on arriving at a depth, the containers from there on are in ascending order.

    Swapping the first with the second, the third and so on then tries each in turn, and keeps
    those behind it ascending. Returns the best makespan, and the share of the orders seen.
    """
    for depth in range(root):
        if blockers[order[depth]]:
            return NEVER, 1.0
        _lift(ticks, order, depth, states, backs, blockers)
    count, depth, makespan = len(order), root, NEVER
    states[depth].choice = depth
    while True:
        choice = states[depth].choice
        if depth == count:  # only with fewer than _TAIL containers in all
            if states[depth].finish < makespan:
                makespan = states[depth].finish
                best[0], best[-1] = order[0], order[-1]
        elif depth == count - _TAIL:
            makespan = _finish(ticks, order, states, backs, blockers, best, makespan)
        elif choice < count:
            if makespan < NEVER and raised(stop):
                return makespan, _share_seen(states, root, depth)
            order[depth], order[choice] = order[choice], order[depth]
            states[depth].choice += 1
            if blockers[order[depth]] == 0:
                _lift(ticks, order, depth, states, backs, blockers)
                depth += 1
                states[depth].choice = depth
            continue
        else:
            largest = order[depth]
            for k in range(depth, count - 1):
                order[k] = order[k + 1]
            order[count - 1] = largest
        if depth == root:
            return makespan, 1.0
        depth -= 1
        _block(ticks, order[depth], blockers, 1)


@inline
def _lift(
    ticks: Ticks, order: Ints, depth: int, states: Records, backs: Ints, blockers: Ints
) -> None:
    """Times `order[depth]`, which gives the state at the next depth."""
    box, previous = order[depth], order[depth - 1] if depth else len(order)
    depart = departure(ticks, previous, box, states[depth].crane, backs[depth, 0])
    states[depth + 1].crane = depart
    states[depth + 1].finish = max(states[depth].finish, depart + delivery(ticks, box))
    send_first_truck(backs[depth], backs[depth + 1], depart + round_trip(ticks, box))
    _block(ticks, box, blockers, -1)


@inline
def _block(ticks: Ticks, box: int, blockers: Ints, change: int) -> None:
    for k in range(ticks.below_start[box], ticks.below_start[box + 1]):
        blockers[ticks.below[k]] += change


@inline
def _finish(
    ticks: Ticks,
    order: Ints,
    states: Records,
    backs: Ints,
    blockers: Ints,
    best: Ints,
    makespan: int,
) -> int:
    """Times all six orders of the last three containers, and returns the best makespan so far."""
    depth = len(order) - _TAIL
    previous = order[depth - 1] if depth else len(order)
    a, b, c = order[depth], order[depth + 1], order[depth + 2]
    for first, low, high in ((a, b, c), (b, a, c), (c, a, b)):
        if blockers[first]:
            continue
        depart = departure(ticks, previous, first, states[depth].crane, backs[depth, 0])
        finish = max(states[depth].finish, depart + delivery(ticks, first))
        back = depart + round_trip(ticks, first)
        truck, spare = min(backs[depth, 1], back), min(max(backs[depth, 1], back), backs[depth, 2])
        for second, third in ((low, high), (high, low)):
            then = departure(ticks, first, second, depart, truck)
            last = departure(
                ticks, second, third, then, min(spare, then + round_trip(ticks, second))
            )
            total = max(finish, then + delivery(ticks, second), last + delivery(ticks, third))
            if total < makespan and not _stands_on(ticks, third, second):
                makespan = total
                for k in range(depth):
                    best[k] = order[k]
                best[depth], best[depth + 1], best[depth + 2] = first, second, third
    return makespan


@hot
def _stands_on(ticks: Ticks, upper: int, lower: int) -> bool:
    return lower in ticks.below[ticks.below_start[upper] : ticks.below_start[upper + 1]]


@hot
def _share_seen(states: Records, root: int, depth: int) -> float:
    share, weight, count = 0.0, 1.0, len(states) - 1
    for level in range(root, depth + 1):
        weight /= count - level
        share += weight * (states[level].choice - level - (level < depth))
    return min(share, 1 - 1e-9)  # 1 means finished, and must never come from rounding
