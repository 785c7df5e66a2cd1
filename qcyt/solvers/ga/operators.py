"""The paper's selection, crossover and mutation, and the loop that applies them."""

from typing import NamedTuple

import numpy as np

from qcyt.problem.compiled import NEVER, Floats, Ints, hot, inline, kernel, raised
from qcyt.problem.orders import repair
from qcyt.problem.ticks import Ticks
from qcyt.solvers.ga.fitness import makespans_of
from qcyt.solvers.randomness import below, fraction


class Breeding(NamedTuple):
    crossover: float
    mutation: float
    elite: int


@kernel
def first_generation(ticks: Ticks, size: int, random: Ints) -> tuple[Ints, Ints]:
    """Section 3.3.3: random orders, and their makespans."""
    count = len(ticks.unload)
    orders, scratch = np.zeros((size, count), np.int64), np.empty((2, count), np.int64)
    for order in orders:
        shuffle(order, random)
        repair(ticks, order, scratch)
    return orders, makespans_of(ticks, orders)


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
) -> tuple[Ints, Ints, int]:
    """Algorithm 2. Pauses once `record` is beaten, and says how many generations it bred."""
    children, wheel = np.empty_like(orders), np.empty(len(orders))
    scratch = np.empty((2, orders.shape[1]), np.int64)
    for generation in range(generations):
        if raised(stop) or makespans.min() < record:
            return orders, makespans, generation
        build_wheel(makespans, wheel)
        keep_elite(orders, makespans, children, breeding.elite)
        _breed(ticks, orders, wheel, children, breeding, random, scratch)
        orders, children, makespans = children, orders, makespans_of(ticks, children)
    return orders, makespans, generations


@hot
def _breed(
    ticks: Ticks,
    parents: Ints,
    wheel: Floats,
    children: Ints,
    breeding: Breeding,
    random: Ints,
    scratch: Ints,
) -> None:
    """Fills `children`, after the elite, with valid orders."""
    count = parents.shape[1]
    for k in range(breeding.elite, len(children)):
        child, mother = children[k], parents[spin(wheel, random)]
        if fraction(random) < breeding.crossover:
            father = parents[spin(wheel, random)]
            one, other = below(random, count), below(random, count)
            order_crossover(mother, father, min(one, other), max(one, other) + 1, child, scratch)
        else:
            copy_genes(mother, child)
        if fraction(random) < breeding.mutation:
            swap_mutation(child, random)
        if len(ticks.below):
            repair(ticks, child, scratch)


@inline
def shuffle(order: Ints, random: Ints) -> None:
    """Fills `order` with a random permutation."""
    for box in range(len(order)):
        place = below(random, box + 1)
        order[box] = order[place]
        order[place] = box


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
        wanted[np.uint64(mother[place])] = (place < begin) | (place >= end)
    filled = 0
    for gene in father:
        rest[np.uint64(filled)] = gene
        filled += wanted[np.uint64(gene)]
    for place in range(len(child)):
        inherited = rest[np.uint64(place if place < end else place - end + begin)]
        child[place] = mother[place] if (begin <= place) & (place < end) else inherited


@inline
def swap_mutation(order: Ints, random: Ints) -> None:
    """Section 3.3.7."""
    one, other = below(random, len(order)), below(random, len(order))
    order[one], order[other] = order[other], order[one]


@hot
def keep_elite(orders: Ints, makespans: Ints, children: Ints, elite: int) -> None:
    """Copies the best individuals. Their makespans are overwritten, as the wheel is built."""
    for k in range(elite):
        fittest = 0
        for other in range(len(orders)):
            fittest = other if makespans[other] < makespans[fittest] else fittest
        copy_genes(orders[fittest], children[k])
        makespans[fittest] = NEVER


@inline
def copy_genes(source: Ints, target: Ints) -> None:
    for k in range(len(source)):
        target[k] = source[k]
