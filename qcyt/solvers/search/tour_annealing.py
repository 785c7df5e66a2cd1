"""Simulated annealing for tour problems, where a move's worth is known from three arcs."""

import math

import numpy as np

from qcyt.problem.compiled import Ints, hot, inline, kernel, raised
from qcyt.solvers.backward.model import Model
from qcyt.solvers.randomness import below, fraction
from qcyt.solvers.search import tuning
from qcyt.solvers.search.moves import mostly_small
from qcyt.solvers.search.ranking import Nearest


@kernel
def anneal(
    model: Model,
    nearest: Nearest,
    order: Ints,
    heat: float,
    moves: int,
    random: Ints,
    stop: Ints,
) -> Ints:
    """The best order met while cooling from `heat`."""
    count = len(order)
    tour, place = np.full(count + 2, count), np.zeros(count + 1, np.int64)
    for k in range(count):
        tour[count - k], place[order[k]] = order[k], count - k
    best, above_best = tour.copy(), 0
    for stage in range(tuning.TOUR_STAGES):
        temperature = heat * tuning.COOLING ** (stage / (tuning.TOUR_STAGES - 1))
        above_best = _stage(
            model,
            nearest,
            tour,
            place,
            best,
            above_best,
            temperature,
            moves // tuning.TOUR_STAGES,
            random,
            stop,
        )
    return best[count:0:-1].copy()


@hot
def _stage(
    model: Model,
    nearest: Nearest,
    tour: Ints,
    place: Ints,
    best: Ints,
    above_best: int,
    temperature: float,
    moves: int,
    random: Ints,
    stop: Ints,
) -> int:
    """Each move cuts the backward tour after places a, b and c, and swaps two stretches.

    Invariant: `place` is the inverse of `tour`, which costs `above_best` more than `best`.
    Returns `above_best`.
    """
    count, cost = len(place) - 1, model.cost
    near = min(tuning.TOUR_NEIGHBOURS, count)
    for _ in range(moves):
        if raised(stop):
            break
        a = below(random, count + 1)
        b = place[nearest[tour[a], mostly_small(random, near)]] - 1
        c = place[nearest[tour[b], mostly_small(random, near)]] - 1
        if (a < b) + (b < c) + (c < a) != 2:
            continue
        change = _detour(cost, tour, a, b) + _detour(cost, tour, b, c) + _detour(cost, tour, c, a)
        if change > tuning.TOUR_HOPELESS * temperature or change > -temperature * math.log(
            1 - fraction(random)
        ):
            continue
        low, high = min(a, b, c), max(a, b, c)
        middle = a + b + c - low - high
        if _may_swap(model, tour, place, low, middle, high):
            _swap(tour, place, low, middle, high)
            above_best += change
            if above_best < 0:
                above_best = 0
                for k in range(len(tour)):
                    best[k] = tour[k]
    return above_best


@inline
def _detour(cost: Ints, tour: Ints, cut: int, other: int) -> int:
    return cost[tour[cut], tour[other + 1]] - cost[tour[cut], tour[cut + 1]]


@inline
def _may_swap(model: Model, tour: Ints, place: Ints, low: int, middle: int, high: int) -> bool:
    for box in tour[low + 1 : middle + 1]:
        for k in range(model.earlier_start[box], model.earlier_start[box + 1]):
            if middle < place[model.earlier[k]] <= high:
                return False
    return True


@inline
def _swap(tour: Ints, place: Ints, low: int, middle: int, high: int) -> None:
    for k in range(low + 1, high + 1):
        place[tour[k]] += high - middle if k <= middle else low - middle
    for left, right in ((low + 1, middle), (middle + 1, high), (low + 1, high)):
        while left < right:
            tour[left], tour[right] = tour[right], tour[left]
            left, right = left + 1, right - 1
