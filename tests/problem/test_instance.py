import pickle

import numpy as np
import pytest

import qcyt
from qcyt.problem.internals import id_of
from tests.support import figure_6


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"unload": []}, "unload must be a list"),
        ({"transport": [4, 4]}, "transport has 2 entries, but there are 3"),
        ({"transport": [4, -1, 4]}, "transport, entry 2: the time -1 is negative"),
        ({"transport": [4, None, 4]}, "entry 2: the time is missing"),
        ({"transport": [4, float("nan"), 4]}, "entry 2: the time is missing"),
        ({"transport": [4, float("inf"), 4]}, "above the limit"),
        ({"transport": [4, 10**30, 4]}, "above the limit"),
        ({"transport": [4, True, 4]}, "True is not a number"),
        ({"transport": [4, "4", 4]}, "'4' is not a number"),
        ({"transport": [4, 4.0001, 4]}, "more than three decimals"),
        ({"reposition": [[0, 3, 3], [3, 0, 3]]}, "matrix of 3 rows"),
        ({"reposition": [[0, 3, 3], [3, 0], [3, 3, 0]]}, "reposition row 2 has 2 entries"),
        ({"stack": [2]}, r"stack: \[2\] is not a number"),
        ({"trucks": 0}, "trucks must be a whole number of at least 1"),
        ({"trucks": 1.5}, "trucks must be a whole number"),
        ({"ids": ["a", "b", "a"]}, "'a' names 2 containers"),
        ({"precedences": [["1", "9"]]}, "no container has the id '9'"),
        ({"precedences": [["1", "2"], ["2", "3"], ["3", "1"]]}, "cycle: .*2 before 3 before 1"),
        ({"precedences": [["1", "1"]]}, "cycle"),
        ({"wait_for_truck": "no"}, "true or false"),
        ({"unload": [1] * 10_001}, "above the limit of 10,000"),
    ],
)
def test_bad_input_names_its_cause(changes, message):
    with pytest.raises(qcyt.InputError, match=message):
        figure_6(**changes)


def test_the_diagonal_is_ignored():
    assert figure_6(reposition=[[None, 3, 3], [3, -1, 3], [3, 3, 1e99]]) == figure_6()


def test_decimals_are_exact():
    instance = figure_6(unload=[0.1, 0.2, 0.1 + 0.2], stack=0.001, transport=[0, 0, 0])
    assert qcyt.solve(instance, "listed").makespan == 6.601


def test_identity_follows_content_and_never_changes():
    assert id_of(figure_6()) == "0c7e429af8b0c60c"
    assert figure_6(name="other", unload=np.array([3.0, 3.0, 4.0])) == figure_6()
    assert figure_6().with_trucks(3) == figure_6(trucks=3) != figure_6()


def test_instances_stay_read_only_after_travelling():
    instance = pickle.loads(pickle.dumps(figure_6()))
    with pytest.raises(ValueError, match="read-only"):
        instance.reposition[0, 1] = 0
