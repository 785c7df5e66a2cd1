"""Simulated annealing on the cranes' routes."""

import math

import numpy as np

from qcyt.problem.compiled import NEVER, Ints, Records, hot, inline, kernel, raised
from qcyt.problem.quay import Quay
from qcyt.solvers.cranes import tuning
from qcyt.solvers.cranes.piles import Piles
from qcyt.solvers.cranes.routes import VISIT, Workspace, new_workspace, soft_latest, time_visits
from qcyt.solvers.randomness import below, fraction


@kernel
def anneal_routes(
    quay: Quay,
    piles: Piles,
    start: Records,
    heat: float,
    cold: float,
    moves: int,
    random: Ints,
    stop: Ints,
) -> tuple[Records, int]:
    """Returns the best visits met while cooling, timed, and when they finish.

    The piles' boxes are left in the order that those visits need.
    """
    room = len(start) + tuning.SPARE_VISITS * quay.cranes
    now, trial, best = np.zeros(room, VISIT), np.zeros(room, VISIT), np.zeros(room, VISIT)
    _copy(start, now, len(start))
    space, boxes = new_workspace(quay, piles), piles.boxes.copy()
    size = _cool(
        quay, piles, now, trial, best, boxes, len(start), space, heat, cold, moves, random, stop
    )
    for place in range(len(boxes)):
        piles.boxes[place] = boxes[place]
        piles.work[place + 1] = piles.work[place] + _lift(quay, piles, boxes[place])
    return best[:size], _timed(quay, piles, best, size, space)


@hot
def _cool(
    quay: Quay,
    piles: Piles,
    now: Records,
    trial: Records,
    best: Records,
    best_boxes: Ints,
    size: int,
    space: Workspace,
    heat: float,
    cold: float,
    moves: int,
    random: Ints,
    stop: Ints,
) -> int:
    """Invariant: `now` is valid, and sorted by arrival. Returns the size of `best`."""
    least, best_size, energy, temperature, softness = np.inf, size, np.inf, heat, heat
    _copy(now, best, size)
    for move in range(moves):
        if move % tuning.ROUTE_STAGE == 0:
            temperature = heat * (cold / heat) ** (move / moves)
            softness = tuning.SOFTNESS * temperature
            energy = soft_latest(space.finish, _timed(quay, piles, now, size, space), softness)
            if raised(stop):
                break
        _copy(now, trial, size)
        traded, tried = 0, size
        if fraction(random) < tuning.TRADE_CHANCE:
            traded = _trade(quay, piles, now[below(random, size)].first, random)
        if traded == 0 or below(random, 2):
            tried = _change(quay, piles, trial, size, random)
        while tried > 0 and fraction(random) < tuning.FURTHER_CHANGE_CHANCE:
            tried = _change(quay, piles, trial, tried, random)
        latest = _timed(quay, piles, trial, tried, space) if tried > 0 else NEVER
        limit = energy - temperature * math.log(1 - fraction(random))
        found = soft_latest(space.finish, latest, softness) if latest <= limit else np.inf
        if found <= limit and latest < NEVER:
            energy, size = found, _tidy(trial, now, tried, space.final)
            if latest + tuning.TIE_WEIGHT * (found - latest + size) < least:
                least, best_size = latest + tuning.TIE_WEIGHT * (found - latest + size), size
                _copy(now, best, size)
                for place in range(len(best_boxes)):
                    best_boxes[place] = piles.boxes[place]
        elif traded:
            _swap_boxes(quay, piles, traded)
    return best_size


@hot
def _timed(quay: Quay, piles: Piles, visits: Records, size: int, space: Workspace) -> int:
    return time_visits(quay, piles, visits, size, space)


@hot
def _change(quay: Quay, piles: Piles, visits: Records, size: int, random: Ints) -> int:
    """Makes one random change. Returns the new size, or 0 if it could not be made."""
    k, kind = below(random, size), fraction(random)
    if kind < tuning.SHIFT_CHANCE:
        return _shift(visits, size, k, random)
    if kind < tuning.SHIFT_CHANCE + tuning.HAND_OVER_CHANCE:
        return _hand_over(quay, piles, visits, size, k, random)
    return _reorder(quay, visits, size, k, random)


@inline
def _some_of(count: int, random: Ints) -> int:
    """Returns 1, all, or any number up to `count`."""
    kind = below(random, 4)
    return count if kind == 0 else 1 + below(random, count if kind == 1 else min(count, kind - 1))


@inline
def _shift(visits: Records, size: int, k: int, random: Ints) -> int:
    """Moves boxes between two visits to one pile."""
    for _ in range(size):
        k = k + 1 if k + 1 < size else 0
        for other in range(k + 1, size):
            if visits[other].pile == visits[k].pile:
                giver, taker = (k, other) if below(random, 2) else (other, k)
                count = _some_of(visits[giver].count, random)
                visits[taker].count += count
                return _take(visits, size, giver, count)
    return 0


@inline
def _take(visits: Records, size: int, k: int, count: int) -> int:
    visits[k].count -= count
    if visits[k].count:
        return size
    _move(visits, k, size - 1)
    return size - 1


@inline
def _hand_over(quay: Quay, piles: Piles, visits: Records, size: int, k: int, random: Ints) -> int:
    """Gives some or all of a visit to a neighbour, beside that crane's nearest visit."""
    crane = visits[k].crane + (0, -1, 1, -1, 1, -1, 1, -2, 2)[below(random, 9)]
    if not 0 <= crane < quay.cranes or size == len(visits):
        return 0
    here, nearest, target = _position(quay, piles, visits[k].pile), NEVER, below(random, size)
    for other in range(size):
        distance = 4 * abs(_position(quay, piles, visits[other].pile) - here) + below(random, 6)
        if visits[other].crane == crane and distance < nearest and other != k:
            nearest, target = distance, other
    count = _some_of(visits[k].count, random)
    visits[size] = visits[k]
    visits[size].crane, visits[size].count = crane, count
    if below(random, 2):  # after it, and perhaps after what the other cranes do meanwhile
        target += 1
        while target < size and visits[target].crane != crane and below(random, 8):
            target += 1
    _move(visits, size, target)
    return _take(visits, size + 1, k + (k >= target), count)


@inline
def _reorder(quay: Quay, visits: Records, size: int, k: int, random: Ints) -> int:
    """Moves a visit in the list, or reverses or rotates some of one crane's visits."""
    other, kind = below(random, size), below(random, 4)
    if kind == 0:
        _move(
            visits, k, min(max(k + below(random, 4 * quay.cranes) - 2 * quay.cranes, 0), size - 1)
        )
    elif kind == 1:
        _move(visits, k, other)
    else:
        crane, low, high = visits[k].crane, min(k, other), max(k, other)
        if below(random, 4) == 0:
            low, high = 0, size - 1
        if kind == 3:
            middle = low + below(random, high - low + 1)
            _reverse(visits, crane, low, middle)
            _reverse(visits, crane, middle + 1, high)
        _reverse(visits, crane, low, high)
    return size


@hot
def _reverse(visits: Records, crane: int, low: int, high: int) -> None:
    while low < high:
        one, other = visits[low], visits[high]
        if one.crane == crane and other.crane == crane:
            one.pile, other.pile = other.pile, one.pile
            one.count, other.count = other.count, one.count
        low, high = (
            low + (other.crane == crane),
            high - (one.crane == crane or other.crane != crane),
        )


@hot
def _move(visits: Records, source: int, target: int) -> None:
    step = 1 if source < target else -1
    pile, crane, count = visits[source].pile, visits[source].crane, visits[source].count
    for k in range(source, target, step):
        visits[k] = visits[k + step]
    visits[target].pile, visits[target].crane, visits[target].count = pile, crane, count


@inline
def _trade(quay: Quay, piles: Piles, near: int, random: Ints) -> int:
    """Swaps two neighbours in a pile, if it may. Returns the second's place, or 0."""
    place = near + (0, 0, 0, -1, 1, -2, 2)[below(random, 7)]
    if not 0 < place < len(piles.boxes) or place in piles.begin:
        return 0
    ticks, upper = quay.ticks, piles.boxes[place - 1]
    if piles.boxes[place] in ticks.below[ticks.below_start[upper] : ticks.below_start[upper + 1]]:
        return 0
    _swap_boxes(quay, piles, place)
    return place


@inline
def _swap_boxes(quay: Quay, piles: Piles, place: int) -> None:
    piles.boxes[place - 1], piles.boxes[place] = piles.boxes[place], piles.boxes[place - 1]
    piles.work[place] = piles.work[place - 1] + _lift(quay, piles, piles.boxes[place - 1])


@hot
def _tidy(timed: Records, visits: Records, size: int, latest: Ints) -> int:
    """Writes the visits by arrival, joining those that follow on directly. Returns how many."""
    kept = 0
    for crane in range(len(latest)):
        latest[crane] = -1
    for k in range(size):
        visit, joined = timed[k], latest[timed[k].crane]
        before = timed[max(joined, 0)]
        same_pile = before.pile == visit.pile and before.first + before.count == visit.first
        if joined >= 0 and same_pile and before.depart == visit.arrive < visit.depart:
            before.count, before.depart = before.count + visit.count, visit.depart
            visit.count = 0
        else:
            latest[visit.crane] = k
    for k in range(size):
        if timed[k].count:
            place, kept = kept, kept + 1
            while place and visits[place - 1].arrive > timed[k].arrive:
                visits[place], place = visits[place - 1], place - 1
            visits[place] = timed[k]
    return kept


@inline
def _copy(source: Records, target: Records, size: int) -> None:
    for k in range(size):
        target[k] = source[k]


@inline
def _position(quay: Quay, piles: Piles, pile: int) -> int:
    return quay.position[piles.boxes[piles.begin[pile]]]


@inline
def _lift(quay: Quay, piles: Piles, box: int) -> int:
    return quay.ticks.unload[box] + piles.quickest[box]
