"""Search and proof in growing turns, so that an easy instance ends at once whatever the limit."""

from typing import NamedTuple, Protocol

from qcyt.solvers.budget import Budget
from qcyt.solvers.incumbent import Incumbent


class Resumable(Protocol):
    def search(self, budget: Budget) -> None: ...


class Turns(NamedTuple):
    first_seconds: float
    growth: float
    last: float  # with less than this many turns left, one turn takes it all
    searching: float  # the search's share of each

    def take(
        self, search: Resumable, prover: Resumable | None, budget: Budget, incumbent: Incumbent
    ) -> None:
        seconds = self.first_seconds
        while prover and not budget.spent and not incumbent.proven:
            if budget.remaining < self.last * seconds:
                seconds = budget.remaining
            with budget.share(self.searching * seconds) as share:
                search.search(share)
            with budget.share((1 - self.searching) * seconds) as share:
                prover.search(share)
            seconds *= self.growth
        search.search(budget)
