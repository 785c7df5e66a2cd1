"""The same enumeration for several cranes: each place of the order also tries each crane."""

from bisect import bisect, insort

import numpy as np

from qcyt.problem.compiled import NEVER, Ints, Records, hot, inline, raised, record
from qcyt.problem.quay import Quay
from qcyt.problem.quay_timing import Timeline, add_lift, arrival, new_timeline

# Of a place in the order: its choice, which is container * Q + crane, the crane's lift before
# that, and the latest completion before it.
_PLACE = record("choice", "previous", "finish")
_TELLING_LEVELS = 200  # deeper ones are too small a share for a float


def best_with_cranes(quay: Quay, prefix: Ints, stop: Ints) -> tuple[Ints, int, float]:
    """The first best list of choices that begins with `prefix`, and its makespan.

    The third value is the share of such lists seen before `stop` was raised.
    """
    count, line = len(quay.position), new_timeline(quay)
    places, best = np.zeros(count + 1, _PLACE), np.zeros(count, np.int64)
    backs = np.zeros((count, len(line.backs)), np.int64)
    blockers = quay.ticks.above_start[1:] - quay.ticks.above_start[:-1]
    places["choice"][: len(prefix)] = prefix
    makespan, depth = _walk(quay, line, places, backs, blockers, len(prefix), best, stop)
    return best, makespan, _share_seen(places["choice"].tolist(), len(prefix), depth, quay.cranes)


@hot
def _walk(
    quay: Quay,
    line: Timeline,
    places: Records,
    backs: Ints,
    blockers: Ints,
    root: int,
    best: Ints,
    stop: Ints,
) -> tuple[int, int]:
    """Invariant: the timeline holds the choices above `depth`.

    Returns the best makespan, and the depth at which it stopped: below `root` if it finished.
    """
    for depth in range(root):
        if not _lift(quay, line, places, backs, blockers, depth):
            return NEVER, -1
    count, depth, makespan = len(best), root, NEVER
    places[depth].choice = -1
    while depth >= root and not raised(stop):
        place = places[depth]
        place.choice += 1
        if depth == count and place.finish < makespan:
            makespan = place.finish
            for k in range(count):
                best[k] = places[k].choice
        if depth == count or place.choice == count * quay.cranes:
            depth -= 1
            if depth >= root:
                _undo(quay, line, places, backs, blockers, depth)
        elif blockers[place.choice // quay.cranes]:
            place.choice += quay.cranes - 1
        elif _lift(quay, line, places, backs, blockers, depth):
            depth += 1
            places[depth].choice = -1
    return makespan, depth


@inline
def _lift(
    quay: Quay, line: Timeline, places: Records, backs: Ints, blockers: Ints, depth: int
) -> bool:
    """Puts a place's choice on the timeline. Returns whether the rules allow it."""
    box, crane = divmod(places[depth].choice, quay.cranes)
    if blockers[box] or not quay.first_crane[box] <= crane <= quay.last_crane[box]:
        return False
    places[depth].previous = line.last[crane]
    for truck in range(len(line.backs)):
        backs[depth, truck] = line.backs[truck]
    complete = add_lift(quay, line, box, crane, arrival(quay, line, box, crane))
    places[depth + 1].finish = max(places[depth].finish, complete)
    _block(quay, box, blockers, -1)
    return True


@inline
def _undo(
    quay: Quay, line: Timeline, places: Records, backs: Ints, blockers: Ints, depth: int
) -> None:
    box, crane = divmod(places[depth].choice, quay.cranes)
    line.last[crane] = places[depth].previous
    for truck in range(len(line.backs)):
        line.backs[truck] = backs[depth, truck]
    _block(quay, box, blockers, 1)


@inline
def _block(quay: Quay, box: int, blockers: Ints, change: int) -> None:
    """A container that has left also blocks itself."""
    blockers[box] -= change
    for k in range(quay.ticks.below_start[box], quay.ticks.below_start[box + 1]):
        blockers[quay.ticks.below[k]] += change


def _share_seen(choices: list[int], root: int, depth: int, cranes: int) -> float:
    if depth < root:
        return 1.0
    share, weight, used = 0.0, 1.0, sorted(choices[:root])
    for level in range(root, min(depth, root + _TELLING_LEVELS)):
        weight /= (len(choices) - 1 - level) * cranes
        share += weight * (choices[level] - cranes * bisect(used, choices[level]))
        insort(used, choices[level])
    return min(share, 1 - 1e-9)  # 1 means finished, and must never come from rounding
