"""What every built-in solver is. Solvers know nothing of Ray or files."""

from collections.abc import Sequence
from typing import Annotated, ClassVar, NamedTuple

import msgspec

from qcyt.problem.generators import generate
from qcyt.problem.instance import Instance
from qcyt.solvers.budget import Budget
from qcyt.solvers.incumbent import Incumbent

Count = Annotated[int, msgspec.Meta(ge=1, le=2**53)]
Share = Annotated[float, msgspec.Meta(ge=0, le=1)]


class TooLargeError(Exception):
    """The instance is beyond this method. Raised before anything big is built."""


class Solver(msgspec.Struct, frozen=True, kw_only=True):
    """A method, with its settings as fields."""

    #: Part of a run's identity: raise it with any change that can alter a result.
    version: ClassVar[str] = "1"
    #: Whether the seed can change the result. If not, a sweep runs it once.
    seeded: ClassVar[bool] = True
    #: Whether it can use more than one thread.
    parallel: ClassVar[bool] = False
    #: Whether a schedule that meets the bound ends its budget.
    stops_when_proven: ClassVar[bool] = False
    #: A library that can crash, overrun or clash with another. Such a solver is always run in a
    #: process of its own, which is never shared with a solver that names another library.
    library: ClassVar[str | None] = None

    def warm_up(self) -> None:
        """Compiles or loads all that `solve` can need, so that the clock measures solving."""
        instance = generate("stacked", containers=5, trucks=2)
        with Budget(seconds=600) as budget:
            self.solve(instance, budget, 0, Incumbent(instance))

    def solve(self, instance: Instance, budget: Budget, seed: int, incumbent: Incumbent) -> None:
        """Reports each better order or bound to `incumbent`, and returns within the budget."""
        raise NotImplementedError


class PartResult(NamedTuple):
    """The best order of one part, or [] if it has none, and the share of all work it did."""

    order: list[int]
    makespan: int
    share: float
    finished: bool


class SplitSolver(Solver, frozen=True):
    """A solver whose work falls into independent parts, which threads or Ray can run."""

    def count_parts(self, instance: Instance) -> int:
        """Depends on the instance alone, so that finished parts stay valid on any machine."""
        raise NotImplementedError

    def solve_part(self, instance: Instance, part: int, budget: Budget) -> PartResult:
        raise NotImplementedError

    def merge(self, instance: Instance, parts: Sequence[PartResult], incumbent: Incumbent) -> None:
        """Reports the outcome of any subset of the parts, whatever order they come in."""
        raise NotImplementedError
