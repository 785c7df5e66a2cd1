"""Simulated annealing for path problems, where a move's worth is known from three arcs."""

import math

import numpy as np

from qcyt.problem.compiled import Ints, hot, inline, kernel, raised
from qcyt.solvers.backward.model import Model
from qcyt.solvers.randomness import below, fraction
from qcyt.solvers.search.guide import Nearest
from qcyt.solvers.search.moves import mostly_small

_STAGES = 64
_COOLING = 0.15
_NEIGHBOURS = 16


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
    path, place = np.full(count + 2, count), np.zeros(count + 1, np.int64)
    for k in range(count):
        path[count - k], place[order[k]] = order[k], count - k
    best, above_best = path.copy(), 0
    for stage in range(_STAGES):
        temperature = heat * _COOLING ** (stage / (_STAGES - 1))
        above_best = _stage(
            model,
            nearest,
            path,
            place,
            best,
            above_best,
            temperature,
            moves // _STAGES,
            random,
            stop,
        )
    return best[count:0:-1].copy()


@hot
def _stage(
    model: Model,
    nearest: Nearest,
    path: Ints,
    place: Ints,
    best: Ints,
    above_best: int,
    temperature: float,
    moves: int,
    random: Ints,
    stop: Ints,
) -> int:
    """Each move cuts the backward path after places a, b and c, and swaps two stretches."""
    count, cost = len(place) - 1, model.cost
    near = min(_NEIGHBOURS, count)
    for _ in range(moves):
        if raised(stop):
            break
        a = below(random, count + 1)
        b = place[nearest[path[a], mostly_small(random, near)]] - 1
        c = place[nearest[path[b], mostly_small(random, near)]] - 1
        if (a < b) + (b < c) + (c < a) != 2:
            continue
        change = _detour(cost, path, a, b) + _detour(cost, path, b, c) + _detour(cost, path, c, a)
        if change > 12 * temperature or change > -temperature * math.log(1 - fraction(random)):
            continue
        low, high = min(a, b, c), max(a, b, c)
        middle = a + b + c - low - high
        if _may_swap(model, path, place, low, middle, high):
            _swap(path, place, low, middle, high)
            above_best += change
            if above_best < 0:
                above_best = 0
                for k in range(len(path)):
                    best[k] = path[k]
    return above_best


@inline
def _detour(cost: Ints, path: Ints, cut: int, other: int) -> int:
    return cost[path[cut], path[other + 1]] - cost[path[cut], path[cut + 1]]


@inline
def _may_swap(model: Model, path: Ints, place: Ints, low: int, middle: int, high: int) -> bool:
    for box in path[low + 1 : middle + 1]:
        for k in range(model.earlier_start[box], model.earlier_start[box + 1]):
            if middle < place[model.earlier[k]] <= high:
                return False
    return True


@inline
def _swap(path: Ints, place: Ints, low: int, middle: int, high: int) -> None:
    for k in range(low + 1, high + 1):
        place[path[k]] += high - middle if k <= middle else low - middle
    for left, right in ((low + 1, middle), (middle + 1, high), (low + 1, high)):
        while left < right:
            path[left], path[right] = path[right], path[left]
            left, right = left + 1, right - 1
