"""The public way to solve one instance."""

from collections.abc import Mapping
from concurrent.futures import ThreadPoolExecutor
from numbers import Integral, Real
from typing import Any

from qcyt.problem.errors import InputError
from qcyt.problem.instance import Instance
from qcyt.runner.in_process import run_here, warm_up
from qcyt.runner.isolation.supervisor import Limits, run_isolated
from qcyt.runner.machine import available_cores, require_isolation
from qcyt.runner.result import Result
from qcyt.solvers.registry import make_solver

MAX_SEED = 2**31 - 1
MAX_THREADS = 1024


def solve(
    instance: Instance,
    solver: str = "auto",
    time_limit: float = 10,
    seed: int = 0,
    *,
    threads: int | None = None,
    settings: Mapping[str, Any] | None = None,
) -> Result:
    """The best schedule that `solver` finds in `time_limit` seconds, checked, with a bound.

    `threads` defaults to the machine's cores. docs/solvers.md lists each solver's `settings`.
    """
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
    method = make_solver(solver, settings)
    limits = Limits(float(time_limit), int(threads))
    if method.library():
        require_isolation(f"the solver {solver}")
        # While that process starts, this one loads the kernels that summarise a result.
        with ThreadPoolExecutor(1) as pool:
            pool.submit(warm_up, make_solver("listed"), instance)
            return run_isolated(method, instance, limits, int(seed))
    return run_here(method, instance, limits.seconds, limits.threads, int(seed))
