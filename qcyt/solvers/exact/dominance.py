"""The states already explored, in a cache of fixed size. Forgetting one costs only time."""

import numpy as np

from qcyt.problem.compiled import Ints, inline
from qcyt.solvers.exact import tuning
from qcyt.solvers.randomness import scramble

# An entry: the containers left, the last one plus 1 (0 if empty), and from there on the leads.
_TODO, _LAST, _LEADS = range(3)


def new_memory(states: int, trucks: int) -> Ints:
    """Buckets of entries. An entry is as long as the fleet, so it cannot be a record."""
    return np.zeros((max(states // tuning.WAYS, 1), tuning.WAYS, _LEADS + trucks), np.int64)


@inline
def dominated_or_remembered(memory: Ints, todo: int, last: int, leads: Ints) -> bool:
    """Whether a known state has the same containers left, the same last, and no larger lead."""
    mixed = scramble(scramble(todo) + last)
    bucket = memory[((mixed >> 31) * len(memory)) >> 32]
    slot = -1
    for way in range(tuning.WAYS):
        entry = bucket[way]
        if entry[_LAST] == 0:
            slot = way if slot < 0 else slot
            break
        if entry[_TODO] == todo and entry[_LAST] == last + 1:
            better = worse = False
            for truck in range(len(leads)):
                better |= leads[truck] < entry[_LEADS + truck]
                worse |= leads[truck] > entry[_LEADS + truck]
            if not better:
                return True
            slot = slot if worse else way
    entry = bucket[slot if slot >= 0 else scramble(mixed + leads[0] + leads[-1]) % tuning.WAYS]
    entry[_TODO], entry[_LAST] = todo, last + 1
    for truck in range(len(leads)):
        entry[_LEADS + truck] = leads[truck]
    return False
