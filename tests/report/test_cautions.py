"""A solver that gave up most of its time is pointed out, but only where that may have cost it."""

import pytest

from qcyt.report.contents import Report
from tests.report.runs import found, runs_of

QUICK = found(110, seconds=0.1)
IMPROVING = QUICK | {"trace_seconds": [0, 0.05], "trace_makespan": [120, 110]}
PROOF = found(110, lower_bound=110, status="optimal", seconds=0.1)


@pytest.fixture
def cautions_on(tmp_path, dataset_of):
    return lambda **solvers: Report.of(dataset_of(tmp_path, runs_of(**solvers))).cautions


def test_solvers_that_stop_far_short_are_told_how_to_go_on(cautions_on):
    ga, mine = cautions_on(ga=[QUICK, QUICK, found(110, seconds=9)], mine=[IMPROVING, QUICK, QUICK])
    assert ga == (
        "ga stopped early without a proof in 2 of 3 runs, which used 1% of their time limit. "
        "To compare at equal time, give it generations=1000000000."
    )
    assert mine.startswith("mine stopped early") and mine.endswith("until its time is up.")


def test_one_shot_rules_are_not_expected_to_use_their_time(cautions_on):
    assert cautions_on(greedy=[IMPROVING], listed=[QUICK], my_rule=[QUICK]) == []


def test_a_solver_that_nearly_always_stops_at_the_optimum_is_left_alone(cautions_on):
    assert cautions_on(ga=[QUICK] * 3 + [found(111, seconds=0.1)], eea=[PROOF] * 4) == []
