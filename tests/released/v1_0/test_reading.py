"""Each kind of input file with its columns, and the options for reading one."""

import json
from pathlib import Path

import openpyxl
import pytest
import yaml

import qcyt
from tests.released.v1_0.user import (
    ARRIVAL,
    DATA,
    FIVE,
    FIVE_KEYS,
    SHIP,
    answer,
    command,
    holds,
    written,
)

TIMES = """\
container,unload,transport,stack,trucks,first_reposition,after,to A,to B,to 007,to Ü 4,to E
A,30,20,10,2,5,,,14,6,21,9
B,42.5,75,10,2,9,,8,,17,4,12
007,25,40,10,2,12,A,19,5,,11,7
Ü 4,38,15,10,2,7,,6,13,22,,16
E,51.125,60,10,2,3,,10,3,8,18,
"""


def drives(instance):
    return dict(zip(instance.ids, instance.transport.tolist(), strict=True))


def test_yaml_has_the_keys_of_json():
    path = written("five.yaml", yaml.safe_dump({"format": "qcyt-instance/1"} | FIVE_KEYS))
    assert qcyt.read(path) == qcyt.read(FIVE)


@pytest.mark.parametrize("separator", ",;\t|")
def test_a_times_table_holds_a_whole_instance(separator):
    assert qcyt.read(written("times.csv", TIMES.replace(",", separator))) == qcyt.read(FIVE)


def test_a_workbook_may_hold_reposition_times_in_a_sheet():
    book, ids = openpyxl.Workbook(), FIVE_KEYS["ids"]
    for line in TIMES.splitlines():
        book.active.append(line.split(",")[:7])
    moves = book.create_sheet("reposition")
    moves.append(["", *ids])
    for name, row in zip(ids, FIVE_KEYS["reposition"], strict=True):
        moves.append([name, *row])
    book.save("times.xlsx")
    assert qcyt.read("times.xlsx") == qcyt.read(FIVE)


def test_a_times_table_may_use_other_headings_and_one_reposition_column():
    instance = qcyt.read(
        written("t.csv", "ID,Unload (s),Travel,reposition\nX,1,2,3\nY,4,5,6\n"), trucks=3
    )
    assert (drives(instance), instance.unload.tolist()) == ({"X": 2, "Y": 5}, [1, 4])
    assert (instance.reposition[0, 1], instance.reposition[1, 0], instance.stack) == (6, 3, 0)


def test_a_ship_table_gives_cells_restows_and_drives_by_kind():
    ship = qcyt.read(SHIP, port="LBKYE")
    assert ship.ids == ("OVER", "COLD", "DRY1", "HOLD", "DEEP", "WIDE", "ACID")
    assert (ship.cells[0], ship.restows) == ("0020184", ("OVER",))
    assert ship.transport.tolist() == [60, 200, 220, 280, 330, 260, 360]
    assert {("OVER", "DRY1"), ("DRY1", "HOLD"), ("HOLD", "DEEP")} <= set(ship.precedences)


@pytest.mark.parametrize(
    "text",
    [
        "container,bay,row,tier,port,block\nX,2,1,82,LBKYE,C\n",
        "container,cell,port,transport\nX,0020182,LBKYE,280\n",
        "id,position,pod,travel\nX,0020182,LBKYE,280\n",
    ],
)
def test_a_ship_table_may_use_each_of_its_columns(text):
    ship = qcyt.read(written("ship.csv", text))
    assert (ship.cells, drives(ship)) == (("0020182",), {"X": 280})


@pytest.mark.parametrize("text", ["container,block\nCOLD,A\n", "cell,transport\n0020282,170\n"])
def test_a_yard_table_replaces_assumed_drives(text):
    ship = qcyt.read(SHIP, port="LBKYE", yard=written("yard.csv", text))
    assert drives(ship) == drives(qcyt.read(SHIP, port="LBKYE")) | {"COLD": 170}


def test_a_bay_plan_is_read_for_its_next_port():
    ship = qcyt.read(ARRIVAL)
    assert ship == qcyt.read(ARRIVAL, port="LBKYE")
    assert (ship.containers, ship.trucks, ship.restows) == (69, 6, ("DEMU1018555",))
    assert qcyt.read(ARRIVAL, bays="1-3").containers == 25


@pytest.mark.parametrize(
    ("kind", "weights", "length"),
    [("ATSP", "0 1 9\n9 0 2\n4 9 0", 7), ("SOP", "3\n0 5 1\n-1 0 2\n-1 -1 0", 7)],
)
def test_a_tsplib_makespan_is_the_length_of_the_tour_or_path(kind, weights, length):
    head = (
        f"TYPE: {kind}\nDIMENSION: 3\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: FULL_MATRIX"
    )
    path = written(f"t.{kind.lower()}", f"{head}\nEDGE_WEIGHT_SECTION\n{weights}\nEOF\n")
    assert qcyt.solve(qcyt.read(path), "eea").makespan == length


def test_every_reading_option_works_from_python_and_in_every_command():
    options = {
        "port": "LBKYE",
        "bays": "5-7",
        "terminal": written("terminal.yaml", "stack_s: 7\n"),
        "yard": written("yard.csv", "container,transport\nЯЩ,111\n", "cp1251"),
        "encoding": "cp1251",
        "trucks": 3,
    }
    path = written("ship.csv", SHIP.read_text().replace("ACID", "ЯЩ"), "cp1251")
    ship = qcyt.read(path, **options)
    assert (drives(ship), ship.stack, ship.trucks) == ({"WIDE": 260, "ЯЩ": 111}, 7, 3)

    flags = [word for key, value in options.items() for word in (f"--{key}", value)]
    command("convert", path, "ship.json", *flags)
    assert qcyt.read("ship.json") == ship
    flags += ["--solver", "listed"]
    makespan = qcyt.solve(ship, "listed").makespan
    plan = written("plan.json", json.dumps(ship.ids))
    assert answer("solve", path, *flags)["makespan"] == makespan
    assert answer("check", path, plan, *flags)["plan"]["makespan"] == makespan
    assert answer("fleet", path, *flags)["fleets"][0]["makespan"] == makespan


def test_convert_prints_or_writes_every_key_of_an_instance():
    stored = json.loads((DATA / "ship.json").read_bytes())
    assert holds(json.loads(command("convert", DATA / "ship.json").stdout), stored)
    command("convert", DATA / "ship.json", "out.json", "--trucks", 5)
    assert holds(json.loads(Path("out.json").read_bytes()), stored | {"trucks": 5})
