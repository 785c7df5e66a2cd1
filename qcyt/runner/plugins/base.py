"""What users' Python solvers and programs have in common."""

from pathlib import Path
from typing import Any, ClassVar

from qcyt.problem.evaluation import evaluate
from qcyt.problem.generators import generate
from qcyt.problem.instance import Instance
from qcyt.runner.plugins.bundle import Bundle, unpacked
from qcyt.runner.plugins.reporter import Reporter
from qcyt.runner.plugins.run import Run
from qcyt.solvers.budget import Budget
from qcyt.solvers.contract import Rehearsal, Solver
from qcyt.solvers.incumbent import Incumbent


class Plugin(Solver, frozen=True, kw_only=True):
    bundle: Bundle
    stated_version: str
    settings: dict[str, Any]

    parallel: ClassVar[bool] = True

    def describe(self) -> tuple[str, dict[str, Any]]:
        return f"{self.stated_version}+{self.bundle.digest}", self.settings

    def rehearsals(self, instance: Instance) -> list[Rehearsal]:
        return [Rehearsal(choose_cranes)] * (instance.cranes > 1)

    def warm_up(self) -> None:
        unpacked(self.bundle)

    @property
    def folder(self) -> Path:
        return unpacked(self.bundle)

    def solve(self, instance: Instance, budget: Budget, seed: int, incumbent: Incumbent) -> None:
        reporter = Reporter(instance, incumbent)
        self.call(instance, Run(budget, seed, reporter))
        if reporter.broken:
            raise reporter.broken
        if incumbent.order is None and not budget.spent:
            raise RuntimeError("the solver ended early without reporting a schedule")

    def call(self, instance: Instance, run: Run) -> None:
        raise NotImplementedError


def choose_cranes() -> None:
    evaluate(generate("paper", containers=2, trucks=1, cranes=2), [0, 1])
