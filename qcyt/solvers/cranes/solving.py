"""How `search`, `exact` and `auto` divide their time when there are several cranes."""

import math

from qcyt.problem.instance import Instance
from qcyt.problem.internals import quay_of
from qcyt.problem.quay import Quay
from qcyt.solvers.baselines import offer_baselines
from qcyt.solvers.budget import Budget
from qcyt.solvers.cranes import tuning
from qcyt.solvers.cranes.bounds import quay_bound
from qcyt.solvers.cranes.families import Families
from qcyt.solvers.cranes.searcher import CraneSearcher
from qcyt.solvers.cranes.share_search import cranes_alone, suits_shares
from qcyt.solvers.cranes.stretch_proofs import StretchProofs
from qcyt.solvers.cranes.tree_proofs import TreeProofs
from qcyt.solvers.incumbent import Incumbent
from qcyt.solvers.threads import on_threads
from qcyt.solvers.turns import Turns


class CraneSearch:
    """Begins with the baselines and the bounds. It can be paused and resumed."""

    def __init__(self, instance: Instance, budget: Budget, incumbent: Incumbent, seed: int) -> None:
        self._quay, self._incumbent, self._seed = quay_of(instance), incumbent, seed
        self._searchers: list[CraneSearcher] = []
        alone = suits_shares(self._quay)
        self._families = Families(cranes_alone(self._quay), incumbent, seed) if alone else None
        offer_baselines(instance, incumbent)
        with budget.share(tuning.BOUND_SHARE * budget.seconds) as share:
            incumbent.prove(quay_bound(self._quay, share.flag))

    def search(self, budget: Budget, rounds: float = math.inf) -> None:
        if budget.spent or self._incumbent.proven:
            return
        for thread in range(len(self._searchers), budget.threads):
            self._searchers.append(
                CraneSearcher(self._quay, self._incumbent, self._seed, thread, self._families)
            )
        on_threads(lambda k: self._searchers[k].search(budget, rounds), budget, budget.threads)


def _prover_for(
    quay: Quay, incumbent: Incumbent, memory_mb: int
) -> StretchProofs | TreeProofs | None:
    if suits_shares(quay):
        return StretchProofs(cranes_alone(quay), incumbent, memory_mb)
    small = len(quay.position) <= tuning.MAX_TREE_LIFTS
    return TreeProofs(quay, incumbent, memory_mb) if small else None


def take_turns(
    instance: Instance,
    budget: Budget,
    seed: int,
    incumbent: Incumbent,
    memory_mb: int,
    searching: float,
) -> None:
    """Search has the share `searching` of each turn."""
    search = CraneSearch(instance, budget, incumbent, seed)
    turns = Turns(tuning.FIRST_TURN_SECONDS, tuning.TURN_GROWTH, tuning.TURN_GROWTH, searching)
    turns.take(search, _prover_for(quay_of(instance), incumbent, memory_mb), budget, incumbent)
