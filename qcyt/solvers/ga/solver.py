"""The GA's settings and its outer loop."""

from functools import partial
from typing import Annotated

from msgspec import Meta

from qcyt.problem.instance import Instance
from qcyt.problem.internals import quay_of, ticks_of
from qcyt.problem.split import equal_shares, hatches
from qcyt.solvers.budget import Budget
from qcyt.solvers.contract import Count, Rehearsal, Share, Solver, TooLargeError
from qcyt.solvers.ga import operators, with_cranes
from qcyt.solvers.ga.operators import Breeding
from qcyt.solvers.incumbent import Incumbent
from qcyt.solvers.randomness import stream

_MAX_GENES = 50_000_000


class GeneticAlgorithm(Solver, frozen=True):
    """The paper gives none of these values; docs/solvers.md says why they were chosen."""

    population: Annotated[int, Meta(ge=2)] = 100
    generations: Count = 1000
    crossover: Share = 0.8
    mutation: Share = 0.3
    elite: Annotated[int, Meta(ge=0)] = 2

    def __post_init__(self) -> None:
        if self.elite >= self.population:
            raise ValueError(f"elite ({self.elite}) must be below population ({self.population})")

    def rehearsals(self, instance: Instance) -> list[Rehearsal]:
        return Solver.rehearsals(GeneticAlgorithm(generations=1), instance)

    def refuse_if_unable(self, instance: Instance) -> None:
        if self.population * instance.containers > _MAX_GENES:
            raise TooLargeError(f"population times containers is above {_MAX_GENES:,}")

    def solve(self, instance: Instance, budget: Budget, seed: int, incumbent: Incumbent) -> None:
        random, count = stream(seed), instance.containers
        breeding = Breeding(float(self.crossover), float(self.mutation), self.elite)
        if instance.cranes == 1:
            evolve = partial(operators.evolve, ticks := ticks_of(instance))
            people, makespans = operators.first_generation(ticks, self.population, random)
        else:
            evolve = partial(with_cranes.evolve, quay := quay_of(instance))
            shares = equal_shares(quay, hatches(quay))
            people, makespans = with_cranes.first_generation(quay, self.population, shares, random)
        fittest = people[makespans.argmin()]
        incumbent.offer(fittest[:count], fittest[count:])
        bred = 0
        while True:
            left, record = self.generations - bred, incumbent.makespan
            people, makespans, more = evolve(
                people, makespans, breeding, left, record, random, budget.flag
            )
            bred += more
            fittest = people[makespans.argmin()]
            incumbent.offer(fittest[:count], fittest[count:])
            if bred == self.generations or budget.spent:
                break
        evaluations = self.population + bred * (self.population - self.elite)
        incumbent.details.update(generations=bred, evaluations=evaluations)
