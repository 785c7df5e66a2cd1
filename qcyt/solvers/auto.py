"""The default solver: search and proof take turns, in shares that suit the instance."""

import math
from typing import ClassVar

from qcyt.problem.instance import Instance
from qcyt.solvers.backward.analysis import Analysis
from qcyt.solvers.backward.first_orders import open_search
from qcyt.solvers.baselines import Listed
from qcyt.solvers.budget import Budget
from qcyt.solvers.contract import Rehearsal, Solver
from qcyt.solvers.cranes.solving import take_turns
from qcyt.solvers.eea.solver import Enumeration
from qcyt.solvers.exact.solver import Exact, Megabytes, Provers
from qcyt.solvers.exact.tree import MAX_CONTAINERS
from qcyt.solvers.incumbent import Incumbent
from qcyt.solvers.search.searcher import SearchThreads
from qcyt.solvers.tidying import tidied
from qcyt.solvers.turns import Turns

_FIRST_TURN_SECONDS = 0.02
_TURN_GROWTH = 6
_LAST_TURN = 4
# The search's share of a turn, up to so many containers. Where the tree runs, it needs little.
_SEARCH_SHARES = {MAX_CONTAINERS: 0.2, math.inf: 0.75}
_SEARCH_SHARE_WITH_CRANES = 0.6
# Trying so many orders takes milliseconds, and spares a first-time user most of the compiling.
_MAX_ENUMERATED = 400_000
_TIDYING_SECONDS, _TIDYING_SHARE = 0.5, 0.2  # of the time limit: the less of these two


class Auto(Solver, frozen=True):
    memory_mb: Megabytes = 1024

    version: ClassVar[str] = "3"
    parallel: ClassVar[bool] = True
    stops_when_proven: ClassVar[bool] = True
    brings_bound: ClassVar[bool] = True

    def rehearsals(self, instance: Instance) -> list[Rehearsal]:
        search = (Enumeration() if _is_tiny(instance) else Exact()).rehearsals(instance)
        return Listed().rehearsals(instance) * bool(instance.cells) + search

    def solve(self, instance: Instance, budget: Budget, seed: int, incumbent: Incumbent) -> None:
        if not instance.cells:
            return self._search(instance, budget, seed, incumbent)
        tidying = min(_TIDYING_SECONDS, _TIDYING_SHARE * budget.seconds)
        with budget.share(budget.remaining - tidying) as share:
            self._search(instance, share, seed, incumbent)
        incumbent.hit_limit = not incumbent.proven
        incumbent.offer(*tidied(instance, *incumbent.best()[1:], tidying), wins_ties=True)

    def _search(self, instance: Instance, budget: Budget, seed: int, incumbent: Incumbent) -> None:
        if _is_tiny(instance):
            return Enumeration().solve(instance, Budget(math.inf), seed, incumbent)
        if instance.cranes > 1:
            return take_turns(
                instance, budget, seed, incumbent, self.memory_mb, _SEARCH_SHARE_WITH_CRANES
            )
        analysis = open_search(instance, budget, incumbent)
        if not incumbent.proven:
            self._take_turns(analysis, budget, seed, incumbent)

    def _take_turns(
        self, analysis: Analysis, budget: Budget, seed: int, incumbent: Incumbent
    ) -> None:
        search = SearchThreads(analysis, incumbent, seed)
        provers = Provers(analysis, incumbent, self.memory_mb)
        count = len(analysis.model.hold)
        searching = next(share for most, share in _SEARCH_SHARES.items() if count <= most)
        turns = Turns(_FIRST_TURN_SECONDS, _TURN_GROWTH, _LAST_TURN, searching)
        turns.take(search, provers if provers.methods else None, budget, incumbent)


def _is_tiny(instance: Instance) -> bool:
    count = min(instance.containers, 20)
    return math.factorial(count) * instance.cranes**count <= _MAX_ENUMERATED
