import numpy as np
import pytest

import qcyt
from qcyt.problem.internals import ticks_of
from qcyt.problem.timing import makespan_of
from qcyt.solvers.ga.operators import build_wheel, first_generation, order_crossover, spin
from qcyt.solvers.randomness import stream
from tests.support import awkward


def test_order_crossover_keeps_the_substring_and_the_fathers_order():
    child, scratch = np.empty(6, np.int64), np.empty((2, 6), np.int64)
    order_crossover(np.arange(6), np.array([5, 3, 1, 4, 0, 2]), 2, 4, child, scratch)
    assert child.tolist() == [5, 1, 2, 3, 4, 0]


def test_the_wheel_chooses_in_proportion_to_fitness():
    wheel, random = np.empty(3), stream(0)
    build_wheel(np.array([100, 400, 200]), wheel)
    shares = np.bincount([spin(wheel, random) for _ in range(20_000)]) / 20_000
    assert shares == pytest.approx([4 / 7, 1 / 7, 2 / 7], abs=0.015)


@pytest.mark.parametrize("seed", range(60))
def test_a_population_is_timed_like_its_orders(seed):
    ticks = ticks_of(awkward(seed))
    orders, makespans = first_generation(ticks, 21, stream(seed))
    assert makespans.tolist() == [makespan_of(ticks, order) for order in orders]


def test_it_stops_by_generations_near_the_optimum():
    instance = qcyt.generate("paper", 10, 3)
    result = qcyt.solve(instance, "ga")
    assert (result.details["generations"], result.hit_limit) == (1000, False)
    assert result.makespan <= 1.01 * qcyt.solve(instance, "eea").makespan
