"""Builds a formulation, and trusts the back end's floating point as little as possible."""

import math
from typing import TYPE_CHECKING, ClassVar, Literal

import numpy as np

from qcyt.problem.instance import Instance
from qcyt.problem.timing import makespan_of
from qcyt.solvers.baselines import greedy_order
from qcyt.solvers.budget import Budget
from qcyt.solvers.contract import Solver, TooLargeError
from qcyt.solvers.incumbent import Incumbent

if TYPE_CHECKING:
    from qcyt.solvers.milp.common import Formulation

_MAX_BINARIES = 100_000
# Both back ends call wrong answers optimal once big-M nears 1e7, so longer times are rounded down.
_MAX_HORIZON = 100_000
_OPTIMALITY_GAP = 0.5  # makespans are whole


class Milp(Solver, frozen=True):
    formulation: Literal["strong", "paper"] = "strong"
    backend: Literal["cbc", "highs"] = "highs"

    seeded: ClassVar[bool] = False

    def library(self) -> str:
        return self.backend

    def refuse_if_too_large(self, instance: Instance) -> None:
        layers = 1 + (instance._ticks.trucks if self.formulation == "paper" else 1)
        if (binaries := layers * instance.containers**2) > _MAX_BINARIES:
            raise TooLargeError(f"{binaries:,} binary variables; the limit is {_MAX_BINARIES:,}")

    def warm_up(self) -> None:
        self.rehearse("paper", containers=2, trucks=2)

    def solve(self, instance: Instance, budget: Budget, seed: int, incumbent: Incumbent) -> None:
        from mip import OptimizationStatus

        start = greedy_order(instance._ticks)
        if self.formulation == "strong":
            incumbent.offer(start)
        longest = max(makespan_of(instance._ticks, start), int(instance._ticks.reposition.max()))
        unit = longest // _MAX_HORIZON + 1
        built = self._build(instance, unit, start.tolist(), incumbent.bound)
        model = built.model
        # Rounding down relaxes the problem. Orders that only seemed best are excluded in turn,
        # so a bound on the rest and the best order seen together bound them all.
        while budget.remaining > 0:
            status = model.optimize(max_seconds=min(budget.remaining, 1e9))
            if status == OptimizationStatus.INFEASIBLE and incumbent.details.get("excluded"):
                return incumbent.prove(incumbent.makespan)
            if status == OptimizationStatus.NO_SOLUTION_FOUND:
                break
            if status not in (OptimizationStatus.OPTIMAL, OptimizationStatus.FEASIBLE):
                raise RuntimeError(f"{self.backend} answered {status.name}")
            incumbent.offer(order := built.chosen_order())
            rest = model.objective_value - _OPTIMALITY_GAP
            if status == OptimizationStatus.FEASIBLE:
                rest = min(rest, max(model.objective_bound or 0, 0) - 0.01)
            incumbent.prove(min(unit * math.ceil(rest), incumbent.makespan))
            if status == OptimizationStatus.FEASIBLE:
                break
            if incumbent.proven:
                return
            built.exclude(order)
            incumbent.details["excluded"] = incumbent.details.get("excluded", 0) + 1
        incumbent.hit_limit = True

    def _build(self, instance: Instance, unit: int, start: list[int], bound: int) -> "Formulation":
        import mip

        from qcyt.solvers.milp.paper import PaperFormulation
        from qcyt.solvers.milp.strong import StrongFormulation

        model = mip.Model(solver_name={"cbc": mip.CBC, "highs": mip.HIGHS}[self.backend])
        model.verbose, model.threads = 0, 1
        if self.backend == "highs":
            # In HiGHS 1.14, presolve calls some small feasible models of ours infeasible.
            model.solver._set_string_option_value("presolve", "off")
        model.max_mip_gap, model.max_mip_gap_abs = 0, _OPTIMALITY_GAP - 0.1
        ticks = instance._ticks.rounded_down(unit)
        # No order that is better than the start, in true time, lies beyond this horizon.
        horizon = makespan_of(instance._ticks, np.array(start)) // unit
        if self.formulation == "paper":
            return PaperFormulation(model, ticks, horizon)
        built = StrongFormulation(model, ticks, horizon, start)
        built.makespan.lb = bound if unit == 1 else 0
        return built
