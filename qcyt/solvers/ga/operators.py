"""The paper's selection, crossover and mutation, and the loop that applies them."""

from typing import NamedTuple

import numpy as np

from qcyt.problem.compiled import Floats, Ints, hot, inline, kernel, raised
from qcyt.problem.orders import repair
from qcyt.problem.ticks import Ticks
from qcyt.problem.timing import makespan_with
from qcyt.solvers.randomness import below, fraction


class Breeding(NamedTuple):
    crossover: float
    mutation: float
    elite: int


@kernel
def first_generation(ticks: Ticks, size: int, random: Ints) -> tuple[Ints, Ints]:
    """Section 3.3.3: random orders, and their makespans."""
    count = len(ticks.unload)
    orders, makespans = np.zeros((size, count), np.int64), np.empty(size, np.int64)
    backs, scratch = np.empty(ticks.trucks, np.int64), np.empty((2, count), np.int64)
    for k in range(size):
        for box in range(count):
            place = below(random, box + 1)
            orders[k, box] = orders[k, place]
            orders[k, place] = box
        makespans[k] = _evaluate(ticks, orders[k], backs, scratch)
    return orders, makespans


@kernel
def evolve(
    ticks: Ticks,
    orders: Ints,
    makespans: Ints,
    breeding: Breeding,
    generations: int,
    record: int,
    random: Ints,
    stop: Ints,
) -> int:
    """Algorithm 2, in place. Returns the generations bred, pausing once one beats `record`."""
    children, child_makespans = np.empty_like(orders), np.empty_like(makespans)
    wheel, scratch = np.empty(len(orders)), np.empty((2, orders.shape[1]), np.int64)
    backs = np.empty(ticks.trucks, np.int64)
    for generation in range(generations):
        if raised(stop) or makespans.min() < record:
            return generation
        build_wheel(makespans, wheel)
        _keep_elite(orders, makespans, children, child_makespans, breeding.elite)
        _breed(ticks, orders, wheel, children, child_makespans, breeding, random, backs, scratch)
        _copy(children.ravel(), orders.ravel())
        _copy(child_makespans, makespans)
    return generations


@hot
def _breed(
    ticks: Ticks,
    parents: Ints,
    wheel: Floats,
    children: Ints,
    makespans: Ints,
    breeding: Breeding,
    random: Ints,
    backs: Ints,
    scratch: Ints,
) -> None:
    count = parents.shape[1]
    for k in range(breeding.elite, len(children)):
        child, mother = children[k], parents[spin(wheel, random)]
        if fraction(random) < breeding.crossover:
            father = parents[spin(wheel, random)]
            one, other = below(random, count), below(random, count)
            order_crossover(mother, father, min(one, other), max(one, other) + 1, child, scratch)
        else:
            _copy(mother, child)
        if fraction(random) < breeding.mutation:
            swap_mutation(child, random)
        makespans[k] = _evaluate(ticks, child, backs, scratch)


@inline
def build_wheel(makespans: Ints, wheel: Floats) -> None:
    """Running sums of the fitness of equation 25, 1 / makespan."""
    total = 0.0
    for k in range(len(makespans)):
        total += 1 / max(makespans[k], 0.5)
        wheel[k] = total


@inline
def spin(wheel: Floats, random: Ints) -> int:
    """Section 3.3.5: the first individual whose running sum exceeds a random mark."""
    share = fraction(random)
    # Fitnesses are nearly equal, so the answer lies beside the place that equal ones would give.
    mark, k = share * wheel[-1], int(share * len(wheel))
    while k > 0 and wheel[k - 1] > mark:
        k -= 1
    while k < len(wheel) - 1 and wheel[k] <= mark:
        k += 1
    return k


@inline
def order_crossover(
    mother: Ints, father: Ints, begin: int, end: int, child: Ints, scratch: Ints
) -> None:
    """Section 3.3.6: the mother's substring stays put; the father's other genes fill the rest."""
    wanted, rest = scratch[0], scratch[1]
    for place in range(len(child)):
        wanted[mother[place]] = (place < begin) | (place >= end)
    filled = 0
    for gene in father:
        rest[filled] = gene
        filled += wanted[gene]
    for place in range(len(child)):
        inherited = rest[place if place < begin else max(place - end + begin, 0)]
        child[place] = mother[place] if (begin <= place) & (place < end) else inherited


@inline
def swap_mutation(order: Ints, random: Ints) -> None:
    """Section 3.3.7."""
    one, other = below(random, len(order)), below(random, len(order))
    order[one], order[other] = order[other], order[one]


@hot
def _keep_elite(orders: Ints, makespans: Ints, children: Ints, kept: Ints, elite: int) -> None:
    """Copies the best individuals. Their makespans are overwritten, as the wheel is built."""
    for k in range(elite):
        fittest = 0
        for other in range(len(orders)):
            fittest = other if makespans[other] < makespans[fittest] else fittest
        _copy(orders[fittest], children[k])
        kept[k], makespans[fittest] = makespans[fittest], np.iinfo(np.int64).max


@inline
def _evaluate(ticks: Ticks, order: Ints, backs: Ints, scratch: Ints) -> int:
    if len(ticks.below):
        repair(ticks, order, scratch)
    return makespan_with(ticks, order, backs)


@inline
def _copy(source: Ints, target: Ints) -> None:
    for k in range(len(source)):
        target[k] = source[k]
