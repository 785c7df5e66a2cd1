"""The same algorithm for several cranes: each gene also carries the crane of its container.

An individual is one row: its order, and then its cranes by container.
"""

import numpy as np

from qcyt.problem.compiled import Floats, Ints, hot, inline, kernel, raised
from qcyt.problem.orders import repair
from qcyt.problem.quay import Quay
from qcyt.problem.quay_timing import new_timeline, retime
from qcyt.solvers.ga.operators import (
    Breeding,
    build_wheel,
    copy_genes,
    keep_elite,
    order_crossover,
    shuffle,
    spin,
    swap_mutation,
)
from qcyt.solvers.randomness import below, fraction


@kernel
def first_generation(quay: Quay, size: int, shares: Ints, random: Ints) -> tuple[Ints, Ints]:
    """Random orders, and their makespans.

    Random cranes would nearly all clash on a large ship. So each individual starts from the
    usual `shares`, and the k-th has up to k of its cranes drawn again.
    """
    count = len(shares)
    people, scratch = np.zeros((size, 2 * count), np.int64), np.empty((2, count), np.int64)
    for k in range(size):
        shuffle(people[k, :count], random)
        repair(quay.ticks, people[k, :count], scratch)
        copy_genes(shares, people[k, count:])
        for _ in range(below(random, min(k, count) + 1)):
            crane_mutation(quay, people[k, count:], random)
    return people, _makespans(quay, people)


@kernel
def evolve(
    quay: Quay,
    people: Ints,
    makespans: Ints,
    breeding: Breeding,
    generations: int,
    record: int,
    random: Ints,
    stop: Ints,
) -> tuple[Ints, Ints, int]:
    """Algorithm 2. Pauses once `record` is beaten, and says how many generations it bred."""
    children, wheel = np.empty_like(people), np.empty(len(people))
    scratch = np.empty((2, len(quay.position)), np.int64)
    for generation in range(generations):
        if raised(stop) or makespans.min() < record:
            return people, makespans, generation
        build_wheel(makespans, wheel)
        keep_elite(people, makespans, children, breeding.elite)
        for k in range(breeding.elite, len(children)):
            _breed(quay, people, wheel, children[k], breeding, random, scratch)
        people, children, makespans = children, people, _makespans(quay, children)
    return people, makespans, generations


@hot
def _breed(
    quay: Quay,
    parents: Ints,
    wheel: Floats,
    child: Ints,
    breeding: Breeding,
    random: Ints,
    scratch: Ints,
) -> None:
    """Makes `child` a valid individual. A gene keeps the crane of the parent that gave it."""
    count, mother = len(quay.position), parents[spin(wheel, random)]
    order, cranes = child[:count], child[count:]
    if fraction(random) < breeding.crossover:
        father = parents[spin(wheel, random)]
        one, other = below(random, count), below(random, count)
        begin, end = min(one, other), max(one, other) + 1
        order_crossover(mother[:count], father[:count], begin, end, order, scratch)
        copy_genes(father[count:], cranes)
        for box in mother[begin:end]:
            cranes[box] = mother[count + box]
    else:
        copy_genes(mother, child)
    if fraction(random) < breeding.mutation:
        swap_mutation(order, random)
    if fraction(random) < breeding.mutation:
        crane_mutation(quay, cranes, random)
    repair(quay.ticks, order, scratch)


@inline
def crane_mutation(quay: Quay, cranes: Ints, random: Ints) -> None:
    """One container gets any crane that can reach it."""
    box = below(random, len(cranes))
    first = quay.first_crane[box]
    cranes[box] = first + below(random, quay.last_crane[box] - first + 1)


@kernel
def _makespans(quay: Quay, people: Ints) -> Ints:
    count, line, makespans = len(quay.position), new_timeline(quay), np.zeros(len(people), np.int64)
    for k in range(len(people)):
        makespans[k] = retime(quay, line, people[k, :count], people[k, count:])
    return makespans
