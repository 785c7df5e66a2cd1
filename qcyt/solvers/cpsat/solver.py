"""Runs the model, and passes on each solution and bound as CP-SAT finds it."""

import math
import threading
from typing import Any, ClassVar

from qcyt.problem.instance import Instance
from qcyt.problem.internals import quay_of, ticks_of
from qcyt.solvers.baselines import offer_baselines
from qcyt.solvers.budget import Budget
from qcyt.solvers.contract import Solver, TooLargeError
from qcyt.solvers.incumbent import Incumbent

_MAX_CONTAINERS = 500
_MAX_WITH_CRANES = 200
_MAX_PROBED = 60  # containers: probing more arcs can use up the limit before the search starts
_MAX_PROVABLE_WITH_CRANES = 15
_MAX_PRESOLVED_WITH_CRANES = 40


class CpSat(Solver, frozen=True):
    version: ClassVar[str] = "2"
    parallel: ClassVar[bool] = True

    def library(self) -> str:
        return "ortools"

    def refuse_if_unable(self, instance: Instance) -> None:
        limit = _MAX_CONTAINERS if instance.cranes == 1 else _MAX_WITH_CRANES
        if instance.containers > limit:
            raise TooLargeError(f"{instance.containers**2:,} arcs; the limit is {limit} containers")

    def solve(self, instance: Instance, budget: Budget, seed: int, incumbent: Incumbent) -> None:
        from ortools.sat.python import cp_model

        from qcyt.solvers.cpsat.model import CraneModel
        from qcyt.solvers.cpsat.with_cranes import QuayModel

        offer_baselines(instance, incumbent)
        horizon, order, cranes = incumbent.best()
        built: CraneModel | QuayModel
        if instance.cranes == 1:
            built = CraneModel(ticks_of(instance), order.tolist(), incumbent.bound, horizon)
        else:
            built = QuayModel(quay_of(instance), order, cranes, incumbent.bound, horizon)

        class Listener(cp_model.CpSolverSolutionCallback):
            def on_solution_callback(self) -> None:
                incumbent.offer(*built.chosen(self))

        def prove(bound: float) -> None:
            incumbent.prove(math.ceil(bound - 1e-3))

        solver = cp_model.CpSolver()
        solver.parameters.num_workers = budget.threads
        solver.parameters.interleave_search = budget.threads == 1  # or it would run no LNS
        solver.parameters.random_seed = seed
        solver.parameters.cp_model_probing_level = 0 if instance.containers > _MAX_PROBED else 2
        if instance.cranes > 1 and instance.containers > _MAX_PROVABLE_WITH_CRANES:
            _favour_neighbourhoods(solver.parameters, instance.containers)
        solver.best_bound_callback = prove
        status = _solve_for(budget.remaining, solver, built.model, Listener())
        if status in (cp_model.MODEL_INVALID, cp_model.INFEASIBLE):
            raise RuntimeError(f"CP-SAT answered {status.name}: {solver.solution_info()}")
        if status in (cp_model.OPTIMAL, cp_model.FEASIBLE):
            prove(solver.best_objective_bound)
        incumbent.hit_limit = status != cp_model.OPTIMAL


def _solve_for(seconds: float, solver: Any, model: Any, listener: Any) -> Any:
    """CP-SAT ends before its own limit, by as much as its longest step, so a timer stops it."""
    solver.parameters.max_time_in_seconds = 2 * seconds
    timer = threading.Timer(min(seconds, threading.TIMEOUT_MAX), solver.stop_search)
    timer.start()
    try:
        return solver.solve(model, listener)
    finally:
        timer.cancel()


def _favour_neighbourhoods(parameters: Any, containers: int) -> None:
    """Otherwise probing and the many complete searches leave no time to improve on the start."""
    parameters.cp_model_probing_level = 0
    if containers > _MAX_PRESOLVED_WITH_CRANES:
        parameters.cp_model_presolve, parameters.symmetry_level = False, 0
    if parameters.num_workers == 1:
        parameters.subsolvers.append("default_lp")
        parameters.use_feasibility_jump = parameters.use_feasibility_pump = False
        parameters.interleave_batch_size = 1
