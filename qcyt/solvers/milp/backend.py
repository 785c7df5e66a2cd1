"""CBC and HiGHS through python-mip, and how much of their answers can be believed."""

import math
import time
from collections.abc import Callable, Sequence
from operator import attrgetter
from typing import Any, NamedTuple

import mip
from mip import OptimizationStatus as Status

from qcyt.solvers.budget import Budget
from qcyt.solvers.milp.formulation import Solution

_OPTIMALITY_GAP = 0.5  # makespans are whole
_TOLERANCE = 0.01  # a bound of 316 can come back a little above or below
# A back end that meets its limit inside an LP can take that LP for infeasible, and the search for
# finished. Its clock is not ours, so an answer that comes this late counts as interrupted.
_IN_TIME = 0.9
_SURE_BEFORE = 0.05  # seconds before the limit: for the same reason, no later bound is passed on
_CBC_MARGIN, _MOST_CBC_MARGIN = 0.1, 5  # a share of the time, and seconds
_FOR_EVER = 1e9


class OutOfTimeError(Exception):
    """The budget ended while the model was being built."""


class Answer(NamedTuple):
    """No solution of the model lies below `bound`, which is infinite if it has none."""

    solution: Solution | None
    bound: float
    finished: bool


class _Model(mip.Model):
    budget: Budget

    def add_constr(self, *arguments: Any, **options: Any) -> mip.Constr:
        if self.budget.flag[0]:
            raise OutOfTimeError
        return super().add_constr(*arguments, **options)


def new_model(backend: str, budget: Budget) -> mip.Model:
    model = _Model(solver_name={"cbc": mip.CBC, "highs": mip.HIGHS}[backend])
    model.budget, model.verbose, model.threads = budget, 0, 1
    if backend == "highs":
        # In HiGHS 1.14, presolve calls some small feasible models of ours infeasible.
        model.solver._set_string_option_value("presolve", "off")  # noqa: SLF001
    model.max_mip_gap, model.max_mip_gap_abs = 0, _OPTIMALITY_GAP - 0.1
    return model


def optimize(model: mip.Model, seconds: float, meanwhile: Callable[[Answer], object]) -> Answer:
    """HiGHS tells `meanwhile` what it has so far. CBC cannot, and stops early to hand in."""
    began = time.monotonic()

    def progress(values: Sequence[float] | None, value: float, bound: float) -> None:
        sure = _credible(bound, value) if time.monotonic() - began < seconds - _SURE_BEFORE else 0
        meanwhile(Answer(None if values is None else lambda var: values[var.idx], sure, False))

    if model.solver_name == mip.HIGHS:
        from qcyt.solvers.milp.highs_progress import following

        with following(model, progress):
            status = model.optimize(max_seconds=min(seconds, _FOR_EVER))
    else:
        seconds = max(seconds - min(_CBC_MARGIN * seconds, _MOST_CBC_MARGIN), 0)
        status = model.optimize(max_seconds=min(seconds, _FOR_EVER))
    in_time = time.monotonic() - began < _IN_TIME * seconds
    if status in (Status.OPTIMAL, Status.FEASIBLE):
        value, solution = model.objective_value, attrgetter("x")
        if status == Status.OPTIMAL and in_time:
            return Answer(solution, math.ceil(value - _OPTIMALITY_GAP), finished=True)
        return Answer(solution, _credible(model.objective_bound, value), finished=False)
    if status == Status.INFEASIBLE and in_time:
        return Answer(None, math.inf, finished=True)
    if status == Status.NO_SOLUTION_FOUND or not in_time:
        return Answer(None, 0, finished=False)
    raise RuntimeError(f"the back end answered {status.name}")


def _credible(bound: float | None, value: float) -> int:
    """A true bound that met the value would have ended the search.

    CBC gives the value for a bound when it is stopped before it has one.
    """
    sound = bound is not None and 0 < bound < value - _OPTIMALITY_GAP
    return math.ceil(bound - _TOLERANCE) if bound and sound else 0
