"""Proofs: subtour branching where only the crane's tour matters, and the tree for the rest."""

import math
from typing import Annotated, ClassVar

from msgspec import Meta

from qcyt.problem.instance import Instance
from qcyt.solvers.backward.analysis import Analysis
from qcyt.solvers.backward.first_orders import open_search
from qcyt.solvers.backward.model import is_tour_problem
from qcyt.solvers.budget import Budget
from qcyt.solvers.contract import Rehearsal, Solver
from qcyt.solvers.cranes.rehearsals import crane_proof_rehearsals
from qcyt.solvers.cranes.solving import take_turns
from qcyt.solvers.exact import tuning
from qcyt.solvers.exact.deepening import Deepening
from qcyt.solvers.exact.subtours import SubtourSearch
from qcyt.solvers.exact.tree import MAX_CONTAINERS
from qcyt.solvers.incumbent import Incumbent
from qcyt.solvers.search.rehearsals import sample, tour_kinds
from qcyt.solvers.search.searcher import SearchThreads
from qcyt.solvers.search.solver import Search

Megabytes = Annotated[int, Meta(ge=1, le=2**20)]


class Provers:
    """Those methods of proof that suit an instance. They can be paused and resumed."""

    def __init__(self, analysis: Analysis, incumbent: Incumbent, memory_mb: int) -> None:
        count, solved = len(analysis.model.hold), analysis.assignment.successor.min() >= 0
        self.methods: list[SubtourSearch | Deepening] = []
        if is_tour_problem(analysis.model) and solved and count <= tuning.MAX_SUBTOUR_CONTAINERS:
            self.methods.append(SubtourSearch(analysis, incumbent, memory_mb // 2))
        if count <= MAX_CONTAINERS:
            self.methods.append(Deepening(analysis, incumbent, memory_mb // 2 + 1))

    def search(self, budget: Budget) -> None:
        for method in self.methods[:-1]:
            with budget.share(tuning.SUBTOUR_SHARE * budget.seconds) as share:
                method.search(share)
        for method in self.methods[-1:]:
            method.search(budget)


class Exact(Solver, frozen=True):
    memory_mb: Megabytes = 1024

    seeded: ClassVar[bool] = False
    version: ClassVar[str] = "3"
    parallel: ClassVar[bool] = True
    stops_when_proven: ClassVar[bool] = True
    brings_bound: ClassVar[bool] = True

    def rehearsals(self, instance: Instance) -> list[Rehearsal]:
        search = Search().rehearsals(instance)
        if instance.cranes > 1:
            return search + crane_proof_rehearsals(instance)
        tree = instance.containers <= MAX_CONTAINERS
        return search + [Rehearsal(_prove, (tour, tree)) for tour in tour_kinds(instance)]

    def solve(self, instance: Instance, budget: Budget, seed: int, incumbent: Incumbent) -> None:
        if instance.cranes > 1:
            return take_turns(
                instance, budget, 0, incumbent, self.memory_mb, tuning.SEARCH_SHARE_WITH_CRANES
            )
        analysis = open_search(instance, budget, incumbent)
        search = SearchThreads(analysis, incumbent, seed=0)
        rounds = instance.containers**2 // tuning.PAIRS_PER_ROUND + 1
        with budget.share(tuning.FIRST_SCHEDULE_SHARE * budget.seconds, threads=1) as share:
            search.search(share, min(rounds, tuning.FIRST_SCHEDULE_ROUNDS))
        if not incumbent.proven:
            Provers(analysis, incumbent, self.memory_mb).search(budget)
        # Time in which no proof can advance goes to the schedule, which may yet meet the bound.
        search.search(budget)


def _prove(tour: bool, tree: bool) -> None:
    if tour:
        SubtourSearch(*sample(tour), memory_mb=2).search(Budget(math.inf))
    if tree:
        Deepening(*sample(tour), memory_mb=2).search(Budget(math.inf))
