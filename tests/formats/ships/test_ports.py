import json

import pytest

import qcyt
from tests.formats.ships.messages import box, message, read, said
from tests.support import cli

BOXES = [box("0100082", "A"), box("0100084", "B", "XXUNO"), box("0100086", "C", "XXTWO")]


@pytest.mark.parametrize("port", ["XXONE,XXUNO", "xxone, xxuno", ["XXONE", "XXUNO"]])
def test_one_call_may_have_two_codes(tmp_path, port):
    ship = read(tmp_path, message(*BOXES), port=port)
    assert (ship.name, ship.restows) == ("plan XXONE+XXUNO", ("C",))
    assert "Warning" not in said(ship)


def test_the_flag_may_be_repeated(tmp_path):
    (path := tmp_path / "plan.edi").write_text(message(*BOXES))
    done = cli("convert", path, tmp_path / "out.json", "--port", "XXONE", "--port", "XXUNO")
    assert json.loads((tmp_path / "out.json").read_text())["restows"] == ["C"], done.output


def test_a_code_with_no_box_is_named(tmp_path):
    assert "no box is bound for XXTYP" in said(read(tmp_path, message(*BOXES), port="XXONE,XXTYP"))


def test_a_later_port_is_planned_with_a_warning(tmp_path):
    ship = read(tmp_path, message(*BOXES), port="XXUNO")
    assert "next port is XXONE, which comes before XXUNO" in said(ship)


def test_an_unused_next_port_is_named(tmp_path):
    ship = read(tmp_path, message(BOXES[0], next_port="XXNIL"))
    assert "next port is XXNIL, but no box is bound for it; this plan is for XXONE" in said(ship)
    with pytest.raises(qcyt.InputError, match=r"the next port, XXNIL; choose one .* XXUNO \(1\)"):
        read(tmp_path, message(*BOXES, next_port="XXNIL"))


def test_a_final_destination_is_not_the_discharge_port(tmp_path):
    text = message(box("0100082", "A", "XXONE", "LOC+83+XXFAR", "LOC+12+XXFAR"))
    assert read(tmp_path, text).name == "plan XXONE"
    table = "box,cell,Destination,POD\nA,100082,XXFAR,XXONE"
    assert read(tmp_path, table, "list.csv").name == "list XXONE"
    alone = read(tmp_path, "box,cell,Destination\nA,100082,XXFAR", "list.csv")
    assert "the column 'Destination' is taken for the discharge port" in said(alone)
