"""The flags, JSON keys and exit statuses of solve, check and fleet."""

import json
import subprocess
import sys
from pathlib import Path

import pytest
from pytest import approx

import qcyt
from tests.released.v1_0.user import (
    BEST_ORDER,
    FIVE,
    FIVE_KEYS,
    LISTED,
    LISTED_ROWS,
    OPTIMUM,
    SHIP,
    answer,
    command,
    holds,
    rows_hold,
    written,
)

COMMANDS = [
    *("solve", "check", "fleet", "convert"),
    *("run", "report", "status", "verify", "merge", "init", "test-solver"),
]
SHIP_AS_LISTED = [SHIP, "--port", "LBKYE", "--trucks", 2, "--solver", "listed"]
LISTED_FIGURES = {"crane_waiting": 41, "truck_use": approx(0.5476603), "bottleneck": "trucks"}
BEST_FIGURES = {"crane_waiting": 4, "truck_use": approx(0.6687754), "bottleneck": "crane"}
SHIP_FIGURES = {"bay_changes": 1, "moves_per_hour": approx(7 * 3600 / 1938)}
SIGNATURES = {".png": b"\x89PNG", ".svg": b"<svg", ".pdf": b"%PDF"}


def is_picture(name):
    return SIGNATURES[Path(name).suffix] in Path(name).read_bytes()[:1000]


def test_python_m_qcyt_is_the_command():
    printed = subprocess.check_output([sys.executable, "-m", "qcyt", "--version"], text=True)
    assert qcyt.__version__ in printed


@pytest.mark.parametrize("flag", ["-h", "--help"])
def test_help_lists_every_command_and_each_has_its_own(flag):
    assert set(COMMANDS) <= set(command(flag).stdout.split())
    assert all(name in command(name, flag).stdout for name in COMMANDS)


def test_solve_prints_the_result_its_summary_and_its_schedule():
    found = answer("solve", FIVE)
    assert holds(found, {"status": "optimal", "makespan": OPTIMUM, "lower_bound": OPTIMUM})
    assert holds(found, {"gap": 0, "error": None})
    assert isinstance(found["notes"], list)
    assert found["seconds"] > 0
    saving = {"listed_makespan": LISTED, "saving": approx(1 - OPTIMUM / LISTED)}
    assert holds(found["summary"], BEST_FIGURES | saving)
    assert [row["container"] for row in found["schedule"]] == BEST_ORDER


def test_solve_gives_each_lifts_times_and_the_gap_as_a_share():
    found = answer("solve", FIVE, "--solver", "listed")
    assert rows_hold(found["schedule"], LISTED_ROWS)
    assert holds(found, {"status": "feasible", "gap": approx(1 - found["lower_bound"] / LISTED)})
    assert "Ü 4" in command("solve", FIVE, "--solver", "listed").stdout


def test_solve_adds_cells_restows_and_rates_for_a_ship():
    found = answer("solve", *SHIP_AS_LISTED)
    assert found["makespan"] == 1938
    assert holds(found["summary"], SHIP_FIGURES)
    assert holds(found["schedule"][0], {"container": "OVER", "cell": "0020184", "restow": True})
    assert holds(found["schedule"][1], {"container": "COLD", "cell": "0020282", "restow": False})
    assert found["notes"]
    assert all(isinstance(note, str) for note in found["notes"])


def test_the_solver_flags_do_what_the_arguments_of_solve_do():
    instance = qcyt.generate("balanced", 30, 3)
    qcyt.write(instance, "thirty.json")
    result = qcyt.solve(instance, "ga", seed=3, settings={"population": 10, "generations": 5})
    flags = ["--solver", "ga", "--seed", 3, "--time-limit", 20, "--threads", 1, "--trucks", 3]
    flags += ["--set", "population=10", "--set", "generations=5"]
    found = answer("solve", "thirty.json", *flags)
    assert (found["makespan"], found["details"]["generations"]) == (result.makespan, 5)
    assert answer("fleet", "thirty.json", *flags)["fleets"][0]["makespan"] == result.makespan
    plan = written("plan.json", json.dumps(instance.ids))
    compared = answer("check", "thirty.json", plan, *flags)
    assert compared["qcyt"]["makespan"] == min(result.makespan, compared["plan"]["makespan"])


def test_solve_exits_with_1_when_it_has_no_schedule():
    qcyt.write(qcyt.generate("balanced", 400, 5), "large.json")
    found = answer(
        "solve", "large.json", "--solver", "milp", "--set", "formulation=paper", status=1
    )
    assert holds(found, {"status": "too_large", "makespan": None, "summary": None, "schedule": []})
    assert found["error"]


@pytest.mark.parametrize("name", ["solve", "fleet", "convert", "report", "status", "verify"])
def test_bad_input_exits_with_2(name):
    assert "missing.json" in command(name, "missing.json", status=2).stderr


def test_solve_draws_a_gantt_chart_and_a_bay_view():
    command("solve", *SHIP_AS_LISTED, "--gantt", "gantt.png", "--bay-view", "bays.svg")
    assert is_picture("gantt.png")
    assert is_picture("bays.svg")


def test_check_compares_a_plan_with_the_solvers():
    plan = written("plan.json", json.dumps(FIVE_KEYS["ids"]))
    found, saving = answer("check", FIVE, plan), approx(1 - OPTIMUM / LISTED)
    assert holds(found, {"valid": True, "lower_bound": OPTIMUM, "saving": saving})
    assert isinstance(found["notes"], list)
    assert holds(found["plan"], {"makespan": LISTED, "gap": saving} | LISTED_FIGURES)
    assert holds(found["qcyt"], {"makespan": OPTIMUM, "gap": 0} | BEST_FIGURES)
    assert command("check", FIVE, plan).stdout


def test_check_takes_a_ships_plan_as_cells():
    cells = qcyt.read(SHIP, port="LBKYE").cells
    found = answer("check", *SHIP_AS_LISTED, written("plan.csv", "\n".join(["cell", *cells])))
    assert holds(found["plan"], SHIP_FIGURES)
    assert holds(found["qcyt"], SHIP_FIGURES)


def test_check_exits_with_1_and_names_the_broken_rule():
    plan = written("plan.json", json.dumps(FIVE_KEYS["ids"][::-1]))
    found = answer("check", FIVE, plan, status=1)
    assert holds(found, {"valid": False, "rule": "precedence"})
    assert "007" in found["error"]
    assert "precedence" in command("check", FIVE, plan, status=1).output


def test_fleet_gives_each_fleets_finish_and_the_smallest_that_is_enough():
    found = answer("fleet", FIVE, "--trucks", "1-5")
    best = enumerate([440, OPTIMUM, 254.625, 242.625, 242.625], start=1)
    assert rows_hold(
        found["fleets"], [{"trucks": k, "makespan": t, "lower_bound": t} for k, t in best]
    )
    assert holds(found, {"smallest": 4})
    assert isinstance(found["notes"], list)


@pytest.mark.parametrize(("flags", "fleets"), [([], range(2, 11)), (["--trucks", "1,3"], [1, 3])])
def test_fleet_has_a_default_range_and_takes_a_list(flags, fleets):
    found = answer("fleet", FIVE, "--solver", "listed", *flags)
    assert [row["trucks"] for row in found["fleets"]] == list(fleets)


def test_fleet_draws_its_table():
    command("fleet", FIVE, "--solver", "listed", "--trucks", "1-3", "--plot", "fleet.pdf")
    assert is_picture("fleet.pdf")
