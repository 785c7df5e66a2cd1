"""A user's solver of each kind, with the keys that name it and what it is given."""

import json
import shutil

import pandas as pd
import pytest

import qcyt
from tests.released.v1_0.project.solvers.backwards import as_dictionary, last_free_first, timed
from tests.released.v1_0.user import (
    BEST_ORDER,
    DATA,
    FIVE_KEYS,
    OPTIMUM,
    command,
    counts,
    holds,
    written,
)


@pytest.fixture
def dataset(own_sweep):
    return qcyt.load(own_sweep / "results" / "own_solvers")


def runs_of(dataset, solver, answer=None):
    runs = dataset.runs[dataset.runs["solver"] == solver]
    found = [run for run in runs.itertuples() if json.loads(run.params).get("answer") == answer]
    assert len({run.instance_id for run in found}) == 5
    return found


def run_on_five(dataset, solver, answer=None):
    (run,) = (run for run in runs_of(dataset, solver, answer) if run.instance == "five")
    return run


def seen(own_sweep, name):
    return json.loads((own_sweep / "seen" / f"{name}.json").read_bytes())


@pytest.mark.parametrize(
    ("solver", "answer"),
    [
        ("by_file", "ids"),
        ("by_file", "indices"),
        ("by_file", "rows"),
        ("by_class", None),
        ("program", "order"),
        ("program", "schedule"),
    ],
)
def test_a_solvers_order_is_timed_and_stored(dataset, solver, answer):
    for run in runs_of(dataset, solver, answer):
        assert pd.isna(run.error), run.error
        instance = dataset.instance(run.instance_id)
        order = last_free_first(instance.ids, instance.precedences)
        assert (run.family, list(run.order)) == ("file", order)
        assert run.makespan == max(row["complete"] for row in timed(as_dictionary(instance), order))
        if run.instance == "five" and answer:
            assert (run.status, run.lower_bound) == ("feasible", OPTIMUM)


def test_a_function_in_a_module_is_optimal_when_its_bound_meets_its_order(dataset):
    run = run_on_five(dataset, "by_module")
    assert (run.status, run.makespan, list(run.order)) == ("optimal", OPTIMUM, BEST_ORDER)


def test_seeded_threads_and_time_limit_apply_to_their_own_solver(dataset):
    columns = dataset.runs[["solver", "seed", "threads", "time_limit"]]
    assert set(columns.itertuples(index=False, name=None)) == {
        ("by_file", 7, 1, 30),
        ("by_module", 0, 2, 20),
        ("by_class", 0, 2, 20),
        ("program", 7, 2, 20),
    }


def test_a_function_is_given_an_instance_a_run_and_its_settings(own_sweep):
    given = seen(own_sweep, "function-ids-7")
    assert holds(given, {"time_limit": 30, "threads": 1, "seed": 7, "pair": [1, 2]})
    assert 0 < given["remaining"] <= 30
    assert all(given["types"])


def test_a_program_is_given_its_arguments_and_a_request(own_sweep):
    arguments, request = seen(own_sweep, "program-five-order-7")
    assert arguments == ["--fast"]
    assert holds(request, {"format": "qcyt-request/1", "threads": 2, "seed": 7})
    assert 0 < request["time_limit"] <= 20
    assert request["settings"] == {"answer": "order", "seen": str(own_sweep / "seen")}
    empty = {"wait_for_truck": False, "cells": None, "restows": [], "notes": []}
    assert holds(request["instance"], {"format": "qcyt-instance/1"} | FIVE_KEYS | empty)
    _, request = seen(own_sweep, "program-ship LBKYE-order-7")
    assert holds(request["instance"], json.loads((DATA / "ship.json").read_bytes()))


@pytest.mark.parametrize(("solver", "reported"), [("by_file", True), ("program", False)])
def test_a_crash_is_a_row_with_its_cause_and_what_was_reported(dataset, solver, reported):
    run = run_on_five(dataset, solver, "crash")
    assert (run.status, pd.notna(run.makespan)) == ("crashed", reported)
    assert "cannot count decimals" in run.error


def test_a_wrong_order_is_invalid(dataset):
    run = run_on_five(dataset, "by_file", "wrong")
    assert (run.status, pd.isna(run.makespan)) == ("invalid", True)


def test_retry_failed_version_and_files_each_make_runs_to_do(own_sweep, tmp_path):
    shutil.copytree(own_sweep, tmp_path, dirs_exist_ok=True)
    again = ["run", "--repeat", "results/own_solvers", "--dry-run"]
    assert {50, 0} <= counts(*again)
    assert {50, 3} <= counts(*again, "retry_failed=true")
    assert {50, 25} <= counts(*again, "solvers.by_file.version=2")
    written("solvers/backlog.py", "# The glob under `files` matches this too.\n")
    assert {50, 25} <= counts(*again)


def test_test_solver_passes_a_sound_solver_and_fails_a_broken_one(project):
    (project / "conf").rename("elsewhere")
    arguments = ["test-solver", "program", "--config-dir", "elsewhere"]
    command(*arguments, "solvers.program.answer=order")
    assert (
        "cannot count decimals"
        in command(*arguments, "solvers.program.answer=crash", status=1).output
    )
