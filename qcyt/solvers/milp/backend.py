"""CBC and HiGHS through python-mip, and how much of their answers can be believed."""

import math
import time
from typing import NamedTuple

import mip
from mip import OptimizationStatus as Status

_OPTIMALITY_GAP = 0.5  # makespans are whole
_TOLERANCE = 0.01  # a bound of 316 can come back a little above or below
# A back end that meets its limit inside an LP can take that LP for infeasible, and the search for
# finished. Its clock is not ours, so an answer that comes this late counts as interrupted.
_IN_TIME = 0.9


class Answer(NamedTuple):
    """No solution of the model lies below `bound`, which is infinite if it has none."""

    has_solution: bool
    bound: float
    finished: bool


def new_model(backend: str) -> mip.Model:
    model = mip.Model(solver_name={"cbc": mip.CBC, "highs": mip.HIGHS}[backend])
    model.verbose, model.threads = 0, 1
    if backend == "highs":
        # In HiGHS 1.14, presolve calls some small feasible models of ours infeasible.
        model.solver._set_string_option_value("presolve", "off")  # noqa: SLF001
    model.max_mip_gap, model.max_mip_gap_abs = 0, _OPTIMALITY_GAP - 0.1
    return model


def optimize(model: mip.Model, seconds: float) -> Answer:
    began = time.monotonic()
    status = model.optimize(max_seconds=min(seconds, 1e9))
    in_time = time.monotonic() - began < _IN_TIME * seconds
    if status in (Status.OPTIMAL, Status.FEASIBLE):
        value, bound = model.objective_value, model.objective_bound
        if status == Status.OPTIMAL and in_time:
            return Answer(True, math.ceil(value - _OPTIMALITY_GAP), finished=True)
        # A true bound that met the value would have ended the search. CBC gives the value for
        # a bound when it is stopped before it has one.
        credible = bound is not None and 0 < bound < value - _OPTIMALITY_GAP
        return Answer(True, math.ceil(bound - _TOLERANCE) if credible else 0, finished=False)
    if status == Status.INFEASIBLE and in_time:
        return Answer(False, math.inf, finished=True)
    if status == Status.NO_SOLUTION_FOUND or not in_time:
        return Answer(False, 0, finished=False)
    raise RuntimeError(f"the back end answered {status.name}")
