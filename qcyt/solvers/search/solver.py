"""Searchers on every thread, sharing their best order."""

import math
from typing import ClassVar

from qcyt.problem.instance import Instance
from qcyt.solvers.backward.first_orders import open_search
from qcyt.solvers.budget import Budget
from qcyt.solvers.contract import Count, Rehearsal, Solver
from qcyt.solvers.cranes.rehearsals import crane_search_rehearsals
from qcyt.solvers.cranes.solving import CraneSearch
from qcyt.solvers.incumbent import Incumbent
from qcyt.solvers.search.rehearsals import search_rehearsals
from qcyt.solvers.search.searcher import SearchThreads


class Search(Solver, frozen=True):
    """With `rounds`, one searcher does that much work, and a seed repeats exactly."""

    rounds: Count | None = None

    version: ClassVar[str] = "3"
    parallel: ClassVar[bool] = True
    stops_when_proven: ClassVar[bool] = True
    brings_bound: ClassVar[bool] = True

    def rehearsals(self, instance: Instance) -> list[Rehearsal]:
        return (search_rehearsals if instance.cranes == 1 else crane_search_rehearsals)(instance)

    def solve(self, instance: Instance, budget: Budget, seed: int, incumbent: Incumbent) -> None:
        search: SearchThreads | CraneSearch
        if instance.cranes == 1:
            search = SearchThreads(open_search(instance, budget, incumbent), incumbent, seed)
        else:
            search = CraneSearch(instance, budget, incumbent, seed)
        with budget.share(math.inf, threads=1 if self.rounds else None) as share:
            search.search(share, self.rounds or math.inf)
