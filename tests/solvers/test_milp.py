"""What the back ends say is believed only as far as it can be true."""

import math
import time
from types import SimpleNamespace

import pytest
from mip import OptimizationStatus as Status

import qcyt
from qcyt.solvers.baselines import offer_baselines
from qcyt.solvers.budget import Budget
from qcyt.solvers.incumbent import Incumbent
from qcyt.solvers.milp import backend
from qcyt.solvers.milp.solver import Milp
from tests.quay_support import awkward_quay
from tests.support import awkward


def answering(status, value=None, bound=None, late=False):
    def optimize(max_seconds):
        time.sleep(max_seconds * late)
        return status

    model = SimpleNamespace(optimize=optimize, objective_value=value, objective_bound=bound)
    return backend.optimize(model, 0.01 if late else 1000)


@pytest.mark.parametrize(
    ("said", "bound", "finished"),
    [
        ((Status.FEASIBLE, 5287, 5287), 0, False),
        ((Status.FEASIBLE, 5287, 1.8e308), 0, False),
        ((Status.FEASIBLE, 5287, -math.inf), 0, False),
        ((Status.FEASIBLE, 5287, 316.00005), 316, False),
        ((Status.NO_SOLUTION_FOUND, None, 1.8e308), 0, False),
        ((Status.OPTIMAL, 315.99995, 315.7), 316, True),
        ((Status.OPTIMAL, 5287, 5287, True), 0, False),
        ((Status.INFEASIBLE,), math.inf, True),
        ((Status.INFEASIBLE, None, None, True), 0, False),
    ],
)
def test_only_a_credible_bound_is_taken(said, bound, finished):
    assert answering(*said)[1:] == (bound, finished)


def test_a_proof_that_the_start_refutes_is_an_error(monkeypatch):
    instance = qcyt.generate("truck", 6, 2)
    monkeypatch.setattr(backend, "optimize", lambda *_: backend.Answer(False, 10**4, True))
    incumbent = Incumbent(instance)
    with pytest.raises(RuntimeError, match="a schedule refutes"):
        Milp().solve(instance, Budget(60), 0, incumbent)
    assert incumbent.bound == 0


def test_interrupted_cbc_gives_no_false_bound():
    instance = qcyt.generate("truck", 30, 4, 2)
    for step in range(30):
        result = qcyt.solve(instance, "milp", 0.03 + 0.008 * step, settings={"backend": "cbc"})
        assert (result.status, result.lower_bound <= 4824) == ("feasible", True)


@pytest.mark.parametrize("seed", range(40))
@pytest.mark.parametrize("make", [awkward, awkward_quay])
def test_highs_holds_the_warm_start_before_it_has_searched(seed, make):
    instance = make(seed, 8, 12)
    offer_baselines(instance, start := Incumbent(instance))
    built, unit = Milp()._build(instance, start)
    assert backend.optimize(built.model, 1e-9).has_solution
    assert built.model.objective_value <= start.makespan // unit + 0.5
