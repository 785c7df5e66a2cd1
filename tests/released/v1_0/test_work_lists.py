"""Work lists: stored ones still pass `qcyt check`, and new ones keep their columns."""

import csv
import json
from pathlib import Path

import openpyxl
import pytest

from tests.released.v1_0.user import (
    ARRIVAL,
    BEST_ORDER,
    DATA,
    FIVE,
    LIFT_KEYS,
    LISTED,
    LISTED_ROWS,
    OPTIMUM,
    SHIP,
    answer,
    command,
    rows_hold,
    written,
)


def lines_of(name):
    """A table's lines, as text."""
    if name.endswith(".csv"):
        return list(csv.reader(Path(name).read_text("utf-8-sig").splitlines()))
    book = openpyxl.load_workbook(name)
    assert book.sheetnames[0] == "Work list"
    assert book["Summary"].max_row > 1
    return [[str(value) for value in line] for line in book["Work list"].values]


@pytest.mark.parametrize("suffix", ["csv", "xlsx", "json"])
@pytest.mark.parametrize(
    ("file", "trucks", "makespan"), [(FIVE, 2, OPTIMUM), (ARRIVAL, 4, 10614)], ids=["five", "ship"]
)
def test_a_stored_work_list_passes_check(file, trucks, makespan, suffix):
    plan = DATA / "work-lists" / f"{file.stem}.{suffix}"
    found = answer("check", file, plan, "--trucks", trucks, "--solver", "listed")
    assert (found["valid"], found["plan"]["makespan"]) == (True, makespan)
    # Its trucks and times are read too, not only its order.
    assert answer("check", file, plan, "--trucks", trucks - 1, status=1)["rule"] == "fleet"


@pytest.mark.parametrize("name", ["out.csv", "out.xlsx"])
def test_a_work_list_begins_with_its_columns_in_order(name):
    command("solve", FIVE, "--solver", "listed", "--out", name)
    rows = [[str(k), *map(str, row.values())] for k, row in enumerate(LISTED_ROWS, start=1)]
    assert [line[:7] for line in lines_of(name)] == [["lift", *LIFT_KEYS], *rows]


@pytest.mark.parametrize("name", ["out.csv", "out.xlsx"])
def test_a_ships_work_list_goes_on_with_cell_and_restow(name):
    command("solve", SHIP, "--port", "LBKYE", "--solver", "listed", "--out", name)
    assert [line[:9] for line in lines_of(name)[:3]] == [
        ["lift", *LIFT_KEYS, "cell", "restow"],
        ["1", "OVER", "1", "17", "101", "101", "221", "0020184", "True"],
        ["2", "COLD", "2", "115", "195", "195", "455", "0020282", "False"],
    ]


def test_a_json_work_list_is_what_solve_prints():
    printed = answer("solve", FIVE, "--solver", "listed", "--out", "out.json")
    assert json.loads(Path("out.json").read_bytes()) == printed
    assert rows_hold(printed["schedule"], LISTED_ROWS)


@pytest.mark.parametrize(
    ("name", "text", "makespan"),
    [
        ("plan.json", json.dumps({"order": BEST_ORDER}), OPTIMUM),
        ("plan.json", json.dumps(LISTED_ROWS), LISTED),
        ("plan.csv", "\n".join(["container", *BEST_ORDER]), OPTIMUM),
        ("plan.csv", "lift,container\n5,007\n3,A\n1,B\n4,E\n2,Ü 4\n", OPTIMUM),
    ],
    ids=["order", "rows", "containers", "sorted by lift"],
)
def test_check_reads_each_form_of_a_users_own_plan(name, text, makespan):
    found = answer("check", FIVE, written(name, text), "--solver", "listed")
    assert found["plan"]["makespan"] == makespan
