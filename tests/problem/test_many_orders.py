import math
import random

import numpy as np
import pytest

import qcyt
from tests.quay_support import awkward_quay
from tests.support import awkward, figure_6, simulate, valid_orders


def timed_alone(instance, order, cranes=None):
    try:
        return qcyt.evaluate(instance, order, cranes).makespan
    except qcyt.ScheduleError:
        return math.inf


@pytest.mark.parametrize("seed", range(30))
def test_orders_and_their_beginnings_take_what_a_plain_simulation_gives(seed):
    instance = awkward(seed, most=5)
    orders = np.array(valid_orders(instance))
    for length in range(instance.containers + 1):
        expected = [simulate(instance, order[:length]) for order in orders]
        assert qcyt.makespans(instance, orders[:, :length]).tolist() == expected


@pytest.mark.parametrize("seed", range(30))
def test_with_cranes_it_agrees_with_evaluate_and_a_broken_rule_is_infinite(seed):
    instance, chance = awkward_quay(seed), random.Random(seed)
    count = instance.containers
    orders = [chance.sample(range(count), count) for _ in range(20)]
    cranes = [[chance.randint(1, instance.cranes) for _ in order] for order in orders]
    expected = list(map(timed_alone, [instance] * 20, orders, cranes))
    assert qcyt.makespans(instance, orders, cranes).tolist() == expected
    assert qcyt.makespans(instance, orders).tolist() == [timed_alone(instance, o) for o in orders]


def test_one_order_gives_one_number_and_may_hold_ids():
    assert (
        qcyt.makespans(figure_6(), ["1", "2", "3"]) == qcyt.makespans(figure_6(), [0, 1, 2]) == 22
    )


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ([[[0, 1, 2], [0, 0, 1]]], "row 1 holds a container twice"),
        ([[1, 2, 3]], "outside 0 to 2"),
        ([[-1]], "outside 0 to 2"),
        ([[0.5, 1]], "whole numbers"),
        ([[[0, 1], [2]]], "differ in length"),
        ([["1", "x"]], "no container 'x'"),
        ([7], "must be a list"),
        ([[0, 1, 2], [0, 0, 0]], "cranes count from 1"),
        ([[0, 1, 2], [1, 1]], "shape"),
    ],
)
def test_what_is_no_order_is_refused(arguments, message):
    with pytest.raises(qcyt.ScheduleError, match=message):
        qcyt.makespans(figure_6(), *arguments)
