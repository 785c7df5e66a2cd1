"""Builds a formulation, and trusts the back end's floating point as little as possible."""

from typing import TYPE_CHECKING, ClassVar, Literal

import numpy as np

from qcyt.problem.instance import Instance
from qcyt.problem.internals import ticks_of
from qcyt.problem.timing import makespan_of
from qcyt.solvers.baselines import greedy_order
from qcyt.solvers.budget import Budget
from qcyt.solvers.contract import Solver, TooLargeError
from qcyt.solvers.incumbent import Incumbent

if TYPE_CHECKING:
    from qcyt.solvers.milp.formulation import Formulation

_MAX_BINARIES = 100_000
# Both back ends call wrong answers optimal once big-M nears 1e7, so longer times are rounded down.
_MAX_HORIZON = 100_000


class Milp(Solver, frozen=True):
    formulation: Literal["strong", "paper"] = "strong"
    backend: Literal["cbc", "highs"] = "highs"

    version: ClassVar[str] = "2"
    seeded: ClassVar[bool] = False

    def library(self) -> str:
        return self.backend

    def refuse_if_unable(self, instance: Instance) -> None:
        layers = 1 + (ticks_of(instance).trucks if self.formulation == "paper" else 1)
        if (binaries := layers * instance.containers**2) > _MAX_BINARIES:
            raise TooLargeError(f"{binaries:,} binary variables; the limit is {_MAX_BINARIES:,}")

    def warm_up(self, instance: Instance) -> None:
        self.rehearse(instance)

    def solve(self, instance: Instance, budget: Budget, seed: int, incumbent: Incumbent) -> None:
        from qcyt.solvers.milp.backend import optimize

        start = greedy_order(ticks_of(instance))
        if self.formulation == "strong":
            incumbent.offer(start)
        longest = max(
            makespan_of(ticks_of(instance), start), int(ticks_of(instance).reposition.max())
        )
        unit = longest // _MAX_HORIZON + 1
        built = self._build(instance, unit, start.tolist(), incumbent.bound)
        # Rounding down relaxes the problem. Orders that only seemed best are excluded in turn,
        # so a bound on the rest and the best order seen together bound them all.
        excluded: list[list[int]] = []
        in_model = [start.tolist()]
        while budget.remaining > 0:
            answer = optimize(built.model, budget.remaining)
            if answer.has_solution:
                in_model.append(built.chosen_order())
                incumbent.offer(in_model[-1])
            # The back end is wrong if its bound lies above an order that its model allows.
            known = (np.array(order) for order in in_model if order not in excluded)
            if any(makespan_of(built.ticks, order) < answer.bound for order in known):
                if answer.finished:
                    raise RuntimeError(f"{self.backend} claimed a proof that a schedule refutes")
                break
            incumbent.prove(int(min(unit * answer.bound, incumbent.makespan)))
            if incumbent.proven:
                return
            if not answer.finished:
                break
            excluded.append(in_model[-1])
            built.exclude(in_model[-1])
            incumbent.details["excluded"] = len(excluded)
        incumbent.hit_limit = True

    def _build(self, instance: Instance, unit: int, start: list[int], bound: int) -> "Formulation":
        from qcyt.solvers.milp.backend import new_model
        from qcyt.solvers.milp.paper import PaperFormulation
        from qcyt.solvers.milp.strong import StrongFormulation

        model, ticks = new_model(self.backend), ticks_of(instance).rounded_down(unit)
        # No order that is better than the start, in true time, lies beyond this horizon.
        horizon = makespan_of(ticks_of(instance), np.array(start)) // unit
        if self.formulation == "paper":
            return PaperFormulation(model, ticks, horizon)
        built = StrongFormulation(model, ticks, horizon)
        built.makespan.lb = bound if unit == 1 else 0
        model.start = built.values_for(start)  # last, as HiGHS drops it when the model changes
        return built
