"""Valid lower bounds, in ticks. docs/methods.md has the arguments."""

import numpy as np

from qcyt.problem.assignment import assign
from qcyt.problem.compiled import NEVER, Ints, kernel
from qcyt.problem.ticks import Ticks
from qcyt.problem.timing import delivery, departure, round_trip

# Above any real tour, yet small enough to add once for each container.
FORBIDDEN = 2 * 10**14


def simple_bound(ticks: Ticks, stop: Ints) -> int:
    """The better of the crane's and the trucks' bounds. Raising `stop` only weakens it."""
    return max(crane_bound(ticks, stop), truck_bound(ticks))


def crane_bound(ticks: Ticks, stop: Ints) -> int:
    prices = assign(arc_costs(ticks), stop)
    return int(prices.leave.sum() + prices.enter.sum())


@kernel
def arc_costs(ticks: Ticks) -> Ints:
    """The least time from one departure to the next, as a square matrix.

    The last node is both the crane's start and the end, so any order is a tour that costs at
    most its makespan. With one truck it costs exactly that.
    """
    count = len(ticks.unload)
    cost = np.empty((count + 1, count + 1), np.int64)
    for i in range(count + 1):
        truck = round_trip(ticks, i) if ticks.trucks == 1 and i < count else 0
        for j in range(count):
            cost[i, j] = departure(ticks, i, j, 0, truck)
        cost[i, count] = delivery(ticks, i) if i < count else 0
        cost[i, i] = FORBIDDEN
    for i in range(count):
        for j in ticks.below[ticks.below_start[i] : ticks.below_start[i + 1]]:
            cost[j, i] = cost[count, j] = cost[i, count] = FORBIDDEN
    return cost


@kernel
def truck_bound(ticks: Ticks) -> int:
    """Equations 21 and 22, corrected.

    Some best schedule gives the first T containers to T different trucks. Each truck then waits
    for its first load, drives its round trips, and is spared only its last way back.
    """
    count, trucks = len(ticks.unload), ticks.trucks
    lift = np.full(count, NEVER)
    for i in range(count + 1):
        for j in range(count):
            lift[j] = min(lift[j], NEVER if i == j else ticks.reposition[i, j] + ticks.unload[j])
    alone = total = 0
    for j in range(count):
        alone = max(alone, lift[j] + delivery(ticks, j))
        total += round_trip(ticks, j)
    drive = ticks.transport.copy()
    for waiting in range(trucks, 0, -1):
        quickest, farthest = lift.argmin(), drive.argmax()
        total += waiting * lift[quickest] - drive[farthest]
        lift[quickest], drive[farthest] = NEVER, -1
    return max(alone, -(-total // trucks))
