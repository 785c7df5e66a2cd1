"""The makespans of a whole population, timed in step so that the processor's vectors apply."""

import numpy as np

from qcyt.problem.compiled import NEVER, Ints, inline, kernel
from qcyt.problem.ticks import Ticks


@kernel
def makespans_of(ticks: Ticks, orders: Ints) -> Ints:
    """Gives what `makespan_of` gives for each row."""
    size, count = orders.shape
    backs, crane = np.zeros((ticks.trucks + 1, size), np.int64), np.zeros(size, np.int64)
    previous, finish = np.zeros_like(crane), np.zeros_like(crane)
    start, unload, drive = np.zeros_like(crane), np.zeros_like(crane), np.zeros_like(crane)
    for k in range(size):
        previous[k], backs[-1, k] = count, NEVER
    for place in range(count):
        for k in range(size):
            box = np.uint64(orders[k, place])  # unsigned spares a test for wrap-around
            start[k] = crane[k] + ticks.reposition[np.uint64(previous[k]), box]
            previous[k], unload[k], drive[k] = box, ticks.unload[box], ticks.transport[box]
        _depart(start, unload, backs[0], ticks.wait_for_truck, crane)
        _deliver(crane, drive, ticks.stack, finish)
        for truck in range(ticks.trucks):
            _sort_in(drive, backs[truck], backs[truck + 1])
    return finish


@inline
def _depart(start: Ints, unload: Ints, truck: Ints, wait_for_truck: bool, depart: Ints) -> None:
    for k in range(len(depart)):
        depart[k] = max(start[k] + unload[k], truck[k] + (unload[k] if wait_for_truck else 0))


@inline
def _deliver(depart: Ints, drive: Ints, stack: int, finish: Ints) -> None:
    """Overwrites `drive` with the time at which the truck is back."""
    for k in range(len(depart)):
        complete = depart[k] + drive[k] + stack
        finish[k], drive[k] = max(finish[k], complete), complete + drive[k]


@inline
def _sort_in(back: Ints, own: Ints, following: Ints) -> None:
    """One step of `send_first_truck`."""
    for k in range(len(back)):
        own[k] = min(following[k], max(own[k], back[k]))
