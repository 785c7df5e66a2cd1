"""Searchers on every thread, sharing their best order."""

import math
from collections.abc import Iterator
from typing import ClassVar

from qcyt.problem.generators import generate
from qcyt.problem.instance import Instance
from qcyt.problem.internals import ticks_of
from qcyt.problem.orders import listed_order
from qcyt.solvers.backward.analysis import Analysis
from qcyt.solvers.backward.first_orders import open_search
from qcyt.solvers.budget import Budget
from qcyt.solvers.contract import Count, Solver
from qcyt.solvers.incumbent import Incumbent
from qcyt.solvers.search.ranking import Nearest, nearest_boxes
from qcyt.solvers.search.searcher import Searcher
from qcyt.solvers.threads import on_threads


class SearchThreads:
    """A search that can be paused and resumed."""

    def __init__(self, analysis: Analysis, incumbent: Incumbent, seed: int) -> None:
        self._analysis, self._incumbent, self._seed = analysis, incumbent, seed
        self._nearest: Nearest | None = None
        self._searchers: list[Searcher] = []

    def search(self, budget: Budget, rounds: float = math.inf) -> None:
        if self._nearest is None and not self._incumbent.proven:
            self._nearest = nearest_boxes(self._analysis, budget)
        if self._nearest is None:
            return
        for thread in range(len(self._searchers), budget.threads):
            seed = self._seed << 16 | thread
            self._searchers.append(Searcher(self._analysis, self._nearest, self._incumbent, seed))
        on_threads(lambda k: self._searchers[k].search(budget, rounds), budget, budget.threads)


def rehearsals() -> Iterator[tuple[Analysis, Incumbent]]:
    """Small instances, with a fleet and without. With no bound known, no step is skipped."""
    for trucks in (3, 1):
        instance = generate("stacked", containers=10, trucks=trucks)
        analysis = open_search(instance, Budget(math.inf), Incumbent(instance))
        incumbent = Incumbent(instance)
        incumbent.offer(listed_order(ticks_of(instance)))
        yield analysis, incumbent


class Search(Solver, frozen=True):
    """With `rounds`, one searcher does that much work, and a seed repeats exactly."""

    rounds: Count | None = None

    parallel: ClassVar[bool] = True
    stops_when_proven: ClassVar[bool] = True
    brings_bound: ClassVar[bool] = True

    def warm_up(self, instance: Instance) -> None:
        for analysis, incumbent in rehearsals():
            SearchThreads(analysis, incumbent, seed=0).search(Budget(math.inf), rounds=100)

    def solve(self, instance: Instance, budget: Budget, seed: int, incumbent: Incumbent) -> None:
        search = SearchThreads(open_search(instance, budget, incumbent), incumbent, seed)
        with budget.share(math.inf, threads=1 if self.rounds else None) as share:
            search.search(share, self.rounds or math.inf)
