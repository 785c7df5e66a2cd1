"""The public way to solve one instance."""

from collections.abc import Callable, Mapping
from concurrent.futures import ThreadPoolExecutor
from contextlib import nullcontext
from numbers import Integral, Real
from typing import Any

from qcyt.problem.errors import InputError
from qcyt.problem.instance import Instance
from qcyt.runner.in_process import run_here, warm_up
from qcyt.runner.isolation.supervisor import Limits, run_isolated
from qcyt.runner.machine import available_cores, require_isolation
from qcyt.runner.plugins.base import Plugin, keeping_global_randomness
from qcyt.runner.plugins.parameters import Parameters
from qcyt.runner.plugins.python import FunctionSolver
from qcyt.runner.result import Result
from qcyt.solvers.contract import Solver
from qcyt.solvers.registry import make_solver

MAX_SEED = 2**31 - 1
MAX_THREADS = 1024


def solve(
    instance: Instance,
    solver: str | Callable[..., Any] = "auto",
    time_limit: float = 10,
    seed: int = 0,
    *,
    threads: int | None = None,
    settings: Mapping[str, Any] | None = None,
) -> Result:
    """The best schedule that `solver` finds in `time_limit` seconds, checked, with a bound.

    `threads` defaults to the machine's cores. docs/solvers.md lists each solver's `settings`.
    A function or class of your own runs in this process, and its errors are raised.
    """
    return solve_by(solver_from(solver, settings or {}), instance, time_limit, seed, threads)


def solver_from(solver: str | Callable[..., Any], settings: Mapping[str, Any]) -> Solver:
    if not callable(solver):
        return make_solver(solver, settings)
    Parameters.of_solver(solver).check(settings)
    return FunctionSolver(found=solver, settings=dict(settings))


def solve_by(
    method: Solver, instance: Instance, time_limit: float, seed: int, threads: int | None
) -> Result:
    if not isinstance(instance, Instance):
        raise InputError(f"expected an Instance, such as qcyt.read gives, not {instance!r:.40}")
    threads = available_cores() if threads is None else threads
    if not (isinstance(time_limit, Real) and float(time_limit) > 0):
        raise InputError(f"the time limit must be above 0 seconds, not {time_limit!r}")
    for key, value, least, most in (
        ("seed", seed, 0, MAX_SEED),
        ("threads", threads, 1, MAX_THREADS),
    ):
        if not (isinstance(value, Integral) and least <= int(value) <= most):
            raise InputError(f"{key} must be a whole number from {least} to {most}, not {value!r}")
    limits = Limits(float(time_limit), int(threads), late_counts=True)
    if method.library():
        require_isolation("this solver")
        # While that process starts, this one loads the kernels that summarise a result.
        with ThreadPoolExecutor(1) as pool:
            pool.submit(warm_up, make_solver("listed"), instance)
            return run_isolated(method, instance, limits, int(seed))
    with keeping_global_randomness() if isinstance(method, Plugin) else nullcontext():
        return run_here(method, instance, limits.seconds, limits.threads, int(seed))
