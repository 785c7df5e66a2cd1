"""qcyt.solve and check, with Result, Schedule and ScheduleError."""

from dataclasses import asdict

import pytest

import qcyt
from tests.released.v1_0.user import (
    BEST_ORDER,
    FIVE,
    FIVE_KEYS,
    LIFT_KEYS,
    LISTED,
    LISTED_ROWS,
    OPTIMUM,
    rows_hold,
)


@pytest.fixture
def five():
    return qcyt.read(FIVE)


def test_the_default_solver_proves_a_small_optimum(five):
    result = qcyt.solve(five)
    assert isinstance(result, qcyt.Result)
    assert (result.status, result.makespan, result.lower_bound) == ("optimal", OPTIMUM, OPTIMUM)
    assert (result.gap, result.hit_limit, result.error) == (0, False, None)
    assert result.schedule.order == BEST_ORDER
    assert result.seconds > 0
    assert result.cpu_seconds >= 0
    seconds, makespan, bound = last = result.trace[-1]
    assert (last.seconds, last.makespan, last.lower_bound) == (seconds, makespan, bound)
    assert bound <= makespan == OPTIMUM


def test_the_gap_is_the_share_of_the_makespan_above_the_bound(five):
    result = qcyt.solve(five, "listed")
    assert (result.status, result.makespan) == ("feasible", LISTED)
    assert result.gap == pytest.approx(1 - result.lower_bound / LISTED)


def test_a_seed_repeats_by_position_and_by_keyword():
    instance, settings = qcyt.generate("balanced", 30, 3), {"population": 10, "generations": 5}
    first = qcyt.solve(instance, "ga", 20, 3, settings=settings)
    again = qcyt.solve(
        instance=instance, solver="ga", time_limit=20, seed=3, threads=1, settings=settings
    )
    assert first.schedule == again.schedule
    assert first.schedule != qcyt.solve(instance, "ga", 20, 4, settings=settings).schedule
    assert first.details["generations"] == 5
    assert first.details["evaluations"] > 5


def test_the_time_limit_ends_a_run():
    result = qcyt.solve(qcyt.generate("balanced", 30, 3), "eea", 0.1)
    assert result.hit_limit
    assert result.details["share_of_orders"] < 1


@pytest.mark.parametrize(
    ("solver", "settings"),
    [
        ("auto", {"memory_mb": 256}),
        ("exact", {"memory_mb": 256}),
        ("eea", None),
        ("cpsat", None),
        ("milp", {"formulation": "strong", "backend": "highs"}),
    ],
)
def test_each_exact_solver_takes_its_settings_and_finds_the_optimum(five, solver, settings):
    result = qcyt.solve(five, solver, 60, threads=1, settings=settings)
    assert result.lower_bound <= qcyt.check(five, result.schedule) == OPTIMUM


@pytest.mark.parametrize(
    ("solver", "settings"),
    [
        ("search", {"rounds": 1}),
        ("ga", {"population": 8, "generations": 3, "crossover": 0.5, "mutation": 1, "elite": 1}),
        ("greedy", {}),
        ("listed", {}),
    ],
)
def test_each_heuristic_takes_its_settings_and_gives_a_valid_answer(five, solver, settings):
    result = qcyt.solve(five, solver, settings=settings)
    assert result.lower_bound <= OPTIMUM <= qcyt.check(five, result.schedule) == result.makespan


def test_the_papers_milp_runs_on_cbc():
    instance = qcyt.generate("paper", 3, 2)
    result = qcyt.solve(instance, "milp", 60, settings={"formulation": "paper", "backend": "cbc"})
    assert result.makespan == qcyt.solve(instance, "eea").makespan


def test_a_schedule_is_a_sequence_of_lifts(five):
    schedule = qcyt.solve(five, "listed").schedule
    assert isinstance(schedule, qcyt.Schedule)
    assert [{key: getattr(lift, key) for key in LIFT_KEYS} for lift in schedule] == LISTED_ROWS
    assert rows_hold(map(asdict, schedule), LISTED_ROWS)
    assert (len(schedule), schedule.order, schedule.makespan) == (5, FIVE_KEYS["ids"], LISTED)
    assert schedule[-1].container == "E"
    assert list(schedule[1:3]) == [schedule[1], schedule[2]]
    assert qcyt.Schedule(schedule.lifts) == qcyt.Schedule(lifts=tuple(schedule)) == schedule


def test_a_result_can_be_made_from_its_fields(five):
    schedule = qcyt.solve(five, "listed").schedule
    needed = {"lower_bound": LISTED / 2, "seconds": 1, "cpu_seconds": 1}
    assert qcyt.Result(status="feasible", schedule=schedule, **needed).gap == 0.5
    optional = {"hit_limit": True, "error": "late", "trace": (), "details": {}}
    empty = qcyt.Result(status="timeout", schedule=None, **needed, **optional)
    assert (empty.makespan, empty.gap, empty.error) == (None, None, "late")


def test_check_takes_rows_with_the_six_keys(five):
    assert qcyt.check(five, LISTED_ROWS) == LISTED
    assert qcyt.check(instance=five, schedule=iter(LISTED_ROWS)) == LISTED


@pytest.mark.parametrize(
    ("rule", "keys", "row", "change"),
    [
        ("format", {}, 0, {"start": "soon"}),
        ("containers", {}, 4, {"container": "B"}),
        ("precedence", {"precedences": [["E", "A"]]}, 0, {}),
        ("fleet", {}, 4, {"truck": 3}),
        ("reposition", {}, 0, {"start": 4, "ready": 34}),
        ("unload", {}, 0, {"ready": 34}),
        ("handover", {}, 0, {"depart": 34, "complete": 64}),
        ("truck", {}, 3, {"depart": 200, "complete": 225}),
        ("safety", {"wait_for_truck": True}, 0, {}),
        ("transport", {}, 4, {"complete": 360}),
    ],
)
def test_check_names_the_broken_rule(rule, keys, row, change):
    rows = [*LISTED_ROWS[:row], LISTED_ROWS[row] | change, *LISTED_ROWS[row + 1 :]]
    with pytest.raises(qcyt.ScheduleError) as caught:
        qcyt.check(qcyt.Instance(**FIVE_KEYS | keys), rows)
    assert caught.value.rule == rule
    assert isinstance(caught.value, ValueError)


def test_a_schedule_error_can_be_made_from_a_rule_and_a_detail():
    for error in qcyt.ScheduleError("mine", "why"), qcyt.ScheduleError(rule="mine", detail="why"):
        assert error.rule == "mine"
        assert "why" in str(error)
