"""The GA's settings and its outer loop."""

from typing import Annotated

from msgspec import Meta

from qcyt.problem.instance import Instance
from qcyt.problem.internals import ticks_of
from qcyt.solvers.budget import Budget
from qcyt.solvers.contract import Count, Share, Solver, TooLargeError
from qcyt.solvers.ga.operators import Breeding, evolve, first_generation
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

    def warm_up(self) -> None:
        GeneticAlgorithm(generations=1).rehearse("paper", containers=3, trucks=1)

    def refuse_if_too_large(self, instance: Instance) -> None:
        if self.population * instance.containers > _MAX_GENES:
            raise TooLargeError(f"population times containers is above {_MAX_GENES:,}")

    def solve(self, instance: Instance, budget: Budget, seed: int, incumbent: Incumbent) -> None:
        ticks, random = ticks_of(instance), stream(seed)
        breeding = Breeding(float(self.crossover), float(self.mutation), self.elite)
        orders, makespans = first_generation(ticks, self.population, random)
        incumbent.offer(orders[makespans.argmin()])
        bred = 0
        while True:
            left, record = self.generations - bred, incumbent.makespan
            orders, makespans, more = evolve(
                ticks, orders, makespans, breeding, left, record, random, budget.flag
            )
            bred += more
            incumbent.offer(orders[makespans.argmin()])
            if bred == self.generations or budget.spent:
                break
        evaluations = self.population + bred * (self.population - self.elite)
        incumbent.details.update(generations=bred, evaluations=evaluations)
