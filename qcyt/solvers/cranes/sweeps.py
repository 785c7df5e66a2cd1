"""The best sweep, for cranes alone: shares within ever lower limits."""

from itertools import product
from random import Random

from qcyt.problem.compiled import Ints
from qcyt.problem.quay import Quay
from qcyt.solvers.cranes import tuning
from qcyt.solvers.cranes.chains import DOWN, UP
from qcyt.solvers.cranes.share_search import ShareSearch
from qcyt.solvers.cranes.shares import Effort
from qcyt.solvers.cranes.tree import FOUND, NONE
from qcyt.solvers.incumbent import Incumbent


class Sweeps:
    """Each direction is searched from both ends of the rail, as either may meet the snag first."""

    def __init__(self, quay: Quay, incumbent: Incumbent, seed: int) -> None:
        self._incumbent, self._random = incumbent, Random(seed)
        self._searches = {
            (direction, from_top): ShareSearch(
                quay, direction, from_top, tuning.SWEEP_MEGABYTES, seed
            )
            for direction, from_top in product((UP, DOWN), (False, True))
        }
        self._floors = dict.fromkeys((UP, DOWN), 0)  # no sweep ends sooner

    @property
    def exhausted(self) -> bool:
        return min(self._floors.values()) >= self._incumbent.makespan

    def search(self, nodes: int, stop: Ints) -> None:
        """Spends about so many nodes, in tries of many sizes."""
        while nodes > 0 and not self.exhausted and not stop[0]:
            for (direction, _), search in self._searches.items():
                nodes -= self._try(direction, search, nodes // 2, stop)

    def _try(self, direction: int, search: ShareSearch, most: int, stop: Ints) -> int:
        best, random = self._incumbent, self._random
        self._floors[direction] = floor = max(self._floors[direction], best.bound)
        if floor >= best.makespan:
            return 1
        # A tighter limit prunes more, and often leads to a schedule sooner.
        limit = (
            best.makespan - 1 - int((best.makespan - floor) * random.random() ** tuning.LIMIT_BIAS)
        )
        nodes = int(tuning.LEAST_NODES * max(most / tuning.LEAST_NODES, 1) ** random.random() ** 2)
        effort = Effort(nodes, False, random.choice(tuning.THRIFTS), random.choice(tuning.CAPRICES))
        outcome, spent = search.search(limit, effort, stop)
        if outcome == FOUND:
            best.offer(*search.found())
        elif outcome == NONE:
            self._floors[direction] = limit + 1
        return spent + tuning.NODES_PER_CALL
