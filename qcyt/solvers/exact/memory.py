"""The states already explored, in a table of fixed size. Forgetting one costs only time."""

import numpy as np

from qcyt.problem.compiled import Ints, inline
from qcyt.solvers.randomness import scramble

_WAYS = 16


def new_memory(states: int, trucks: int) -> Ints:
    """Buckets of entries: the containers left, the last one plus 1 (0 if empty), the leads."""
    return np.zeros((max(states // _WAYS, 1), _WAYS, 2 + trucks), np.int64)


@inline
def dominated_or_remembered(memory: Ints, todo: int, last: int, leads: Ints) -> bool:
    """Whether a known state has the same containers left, the same last, and no larger lead."""
    mixed = scramble(scramble(todo) + last)
    bucket = memory[((mixed >> 31) * len(memory)) >> 32]
    slot = -1
    for way in range(_WAYS):
        entry = bucket[way]
        if entry[1] == 0:
            slot = way if slot < 0 else slot
            break
        if entry[0] == todo and entry[1] == last + 1:
            better = worse = False
            for truck in range(len(leads)):
                better |= leads[truck] < entry[2 + truck]
                worse |= leads[truck] > entry[2 + truck]
            if not better:
                return True
            slot = slot if worse else way
    entry = bucket[slot if slot >= 0 else scramble(mixed + leads[0] + leads[-1]) % _WAYS]
    entry[0], entry[1] = todo, last + 1
    for truck in range(len(leads)):
        entry[2 + truck] = leads[truck]
    return False
