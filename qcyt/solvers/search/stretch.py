"""Cutting a stretch out of an order, so that the beam can fill it again."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from qcyt.problem.assignment import assign
from qcyt.problem.bounds import FORBIDDEN
from qcyt.problem.compiled import NEVER, Floats, Ints, kernel
from qcyt.solvers.backward.analysis import Analysis
from qcyt.solvers.backward.bits import flip, has, overlap, words_for
from qcyt.solvers.backward.crane_bound import CranePrices
from qcyt.solvers.backward.model import Model
from qcyt.solvers.search import tuning


class Stretch(NamedTuple):
    """Containers to put in order, between a fixed head and a fixed tail. Either may be empty.

    The tail is known by its leads, and the head by its forward times. The slacks are the waste
    that crane and trucks can afford.
    """

    boxes: Ints
    release: Ints  # by container: the first step of the beam at which it may be placed
    tail_box: int
    tail_lead: int
    tail_trucks: Ints
    head_box: int
    head_event: int
    head_backs: Ints
    crane_slack: int
    truck_slack: int


def repriced(analysis: Analysis, order: Ints, begin: int, end: int, stop: Ints) -> Analysis:
    """With prices for the stretch alone, which know better what its containers still cost."""
    prices, depot = analysis.prices, len(order)
    if len(prices.toll) or end - begin > tuning.MAX_REPRICED:
        return analysis
    boxes = order[begin:end]
    rows = np.append(boxes, order[end] if end < depot else depot)
    columns = np.append(boxes, order[begin - 1] if begin else depot)
    reduced = (
        analysis.model.cost[np.ix_(rows, columns)]
        - prices.leave[rows, None]
        - prices.enter[columns]
    )
    reduced[-1, -1] = FORBIDDEN
    more, leave, enter = assign(reduced, stop), prices.leave.copy(), prices.enter.copy()
    leave[rows] += more.leave
    enter[columns] += more.enter
    return replace(analysis, prices=prices._replace(leave=leave, enter=enter))


def stretch_of(
    analysis: Analysis, order: Ints, begin: int, end: int, reach: int, limit: int | None
) -> Stretch:
    """`order[begin:end]`, where no container may move more than `reach` places later.

    With a `limit`, states that cannot end by then are dropped.
    """
    model, boxes = analysis.model, order[begin:end].copy()
    release = np.full(len(order), NEVER)
    release[boxes] = np.arange(len(boxes))[::-1] - reach
    stretch = Stretch(
        boxes, release, *_tail(model, order, end), *_head(model, order[:begin]), NEVER, NEVER
    )
    if limit is None:
        return stretch
    driving = model.hold[boxes].sum() + stretch.tail_trucks.sum()
    driving += stretch.head_backs.sum() if begin else analysis.fleet.heads.least
    return stretch._replace(
        crane_slack=limit - _least_crane_time(analysis.prices, stretch),
        truck_slack=int(limit * model.trucks - driving) if model.trucks > 1 else NEVER,
    )


@kernel
def waste_by_place(
    model: Model, prices: CranePrices, order: Ints, crane: float, truck: float
) -> Floats:
    """The weighted crane and truck time lost at each place of an order."""
    waste, backs = np.empty(len(order)), np.zeros(model.trucks, np.int64)
    previous, event = len(order), 0
    for place, box in enumerate(order):
        first = backs.argmin()
        now = max(event + model.cost[box, previous], backs[first])
        lost = now - event - prices.leave[box] - prices.enter[previous]
        waste[place] = crane * max(lost, 0) + truck * (now - backs[first])
        previous, event, backs[first] = box, now, now + model.hold[box]
    return waste


@kernel
def _head(model: Model, boxes: Ints) -> tuple[int, int, Ints]:
    """Returns the last box of a head, its event, and when the trucks are back, ascending."""
    backs = np.zeros(model.trucks, np.int64)
    previous, event = _drive(model, boxes, backs, np.empty(len(boxes), np.int64))
    return previous, event, _ascending(backs)


@kernel
def _tail(model: Model, order: Ints, end: int) -> tuple[int, int, Ints]:
    """The least leads of `order[end:]`, if each container keeps the truck that it has."""
    trucks, leads = np.empty(len(order), np.int64), np.full(model.trucks, model.unused)
    _drive(model, order, np.zeros(model.trucks, np.int64), trucks)
    last, lead = len(order), 0
    for place in range(len(order) - 1, end - 1, -1):
        box, truck = order[place], trucks[place]
        lead = max(lead + model.cost[last, box], model.tail[box], leads[truck] + model.hold[box])
        last, leads[truck] = box, lead
    return last, lead, _ascending(leads)


@kernel
def _drive(model: Model, boxes: Ints, backs: Ints, trucks: Ints) -> tuple[int, int]:
    """Times boxes forwards, noting each one's truck. Returns the last box and its event."""
    previous, event = len(model.hold), 0
    for place, box in enumerate(boxes):
        trucks[place] = first = backs.argmin()
        event = max(event + model.cost[box, previous], backs[first])
        previous, backs[first] = box, event + model.hold[box]
    return previous, event


@kernel
def _ascending(values: Ints) -> Ints:
    """Insertion sort: numba's own sort takes seconds to compile."""
    for k in range(1, len(values)):
        while k and values[k - 1] > values[k]:
            values[k - 1], values[k], k = values[k], values[k - 1], k - 1
    return values


@kernel
def _least_crane_time(prices: CranePrices, stretch: Stretch) -> int:
    """Returns the prices' bound on the makespan, for any order of the stretch."""
    count = len(stretch.release)
    total = (
        stretch.head_event
        + prices.enter[stretch.head_box]
        + prices.leave[stretch.tail_box]
        + stretch.tail_lead
    )
    visited = np.zeros(words_for(count), np.int64)
    if stretch.tail_box < count:
        flip(visited, stretch.tail_box)
    for box in stretch.boxes:
        total += prices.leave[box] + prices.enter[box]
        flip(visited, box)
    for cluster, inside in enumerate(prices.inside):
        stays = stretch.head_box < count and has(inside, stretch.head_box)
        total += prices.toll[cluster] * (overlap(inside, visited) and not stays)
    return total
