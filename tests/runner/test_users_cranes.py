"""Users' solvers on instances with several cranes, whether or not they know of them."""

from dataclasses import asdict

import pytest

import qcyt
from qcyt.runner.isolation.supervisor import Limits, run_isolated
from qcyt.runner.plugins.bundle import Bundle
from qcyt.runner.plugins.program import ProgramSolver
from qcyt.runner.plugins.reporter import Reporter
from qcyt.solvers.budget import Budget
from qcyt.solvers.incumbent import Incumbent

INSTANCE = qcyt.Instance(unload=[4, 6], position=[1, 5], cranes=2, gantry=1)


@pytest.fixture
def run_and_best():
    best = Incumbent(INSTANCE)
    return qcyt.Run(Budget(1), 0, Reporter(INSTANCE, best)), best


def test_a_solver_for_one_crane_gets_cranes_and_its_bound_is_left_out(run_and_best):
    run, best = run_and_best
    alone = qcyt.evaluate(qcyt.Instance(unload=[4, 6], cranes=1), [0, 1])
    rows = [{k: v for k, v in asdict(lift).items() if k != "crane"} for lift in alone]
    run.report(["1", "2"], schedule=rows, lower_bound=10)
    assert (best.makespan, best.bound) == (6, 0)


def test_a_bound_counts_once_cranes_are_named(run_and_best):
    run, best = run_and_best
    run.report(lower_bound=5)
    run.report([1, 0], cranes=[1, 1])
    assert (best.makespan, best.bound) == (6 + 4 + 4, 5)
    run.report(schedule=qcyt.evaluate(INSTANCE, [1, 0], [2, 1]))
    assert best.makespan == 6


@pytest.mark.parametrize(
    ("cranes", "status", "makespan"), [([2, 2], "feasible", 14), ([1, 3], "invalid", None)]
)
def test_a_program_may_give_cranes_beside_its_order(cranes, status, makespan):
    code = f"""
import json
assert len(json.loads(input())["instance"]["cranes"]) == 2
print(json.dumps({{"order": ["1", "2"], "cranes": {cranes}}}))
"""
    common = {"bundle": Bundle.of([]), "stated_version": "1", "settings": {}}
    solver = ProgramSolver(command=("{python}", "-c", code), **common)
    result = run_isolated(solver, INSTANCE, Limits(60), seed=0)
    assert (result.status, result.makespan) == (status, makespan)
