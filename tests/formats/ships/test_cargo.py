import pytest

from tests.formats.ships.messages import box, drives, message, read, said

STAYS = "XXTWO"


@pytest.mark.parametrize(
    "slot",
    [
        "LOC+147+0100082'EQD+CN+A'LOC+11+XXTWO'EQD+CN+B'LOC+11+XXONE",
        "LOC+147+0100082'LOC+11+XXTWO'EQD+CN+A'LOC+11+XXONE'EQD+CN+B",
        "LOC+147+0100082'LOC+11+XXTWO'EQD+CN+A'LOC+147+0100082'LOC+11+XXONE'EQD+CN+B",
    ],
)
def test_each_unit_in_a_slot_has_its_own_port(tmp_path, slot):
    ship = read(tmp_path, message(slot))
    assert (ship.ids, ship.restows) == (("A+B",), ())
    assert "XXTWO (1)" in said(ship) and "must go back, at 0100082" in said(ship)


def test_attached_flats_are_in_the_lift_and_the_yard_table_may_name_any(tmp_path):
    (yard := tmp_path / "yard.csv").write_text("container,transport\nC,77")
    text = message(box("0110082", "A"), "EQA+CN+B'EQA+CN+C'EQA+RG+GENERATOR")
    assert drives(read(tmp_path, text, yard=yard)) == {"A+B+C": 77}


@pytest.mark.parametrize(
    ("size", "under", "blocked"),
    [
        ("DIM+7+CMT::40", "0100582", True),
        ("DIM+8+CMT::40", "0100582", False),
        ("DIM+8+MTR::0.4", "0100182", True),
        ("DIM+7+CMT::40", "0100782", False),
        ("DIM+7+CMT::300", "0100782", True),
        ("DIM+7+CMT::0", "0100582", False),
        ("DIM+9+CMT:::120", "0100582", False),
        ("DIM+9+CMT::30", "0100582", True),
        ("DIM+7+CMT::40", "0100584", False),
    ],
)
def test_an_overhang_blocks_what_is_under_it(tmp_path, size, under, blocked):
    ship = read(tmp_path, message(box("0100384", "WIDE", STAYS, size), box(under, "A")))
    assert ship.precedences == (("WIDE", "A"),) * blocked
    assert ship.restows == ("WIDE",) * blocked


def test_an_overhang_crosses_the_centre_line_where_there_is_no_row_00(tmp_path):
    boxes = [box("0100184", "WIDE", STAYS, "DIM+8+CMT::40"), box("0100282", "A")]
    assert read(tmp_path, message(*boxes)).restows == ("WIDE",)
    assert read(tmp_path, message(*boxes, box("0100082", "B", STAYS))).restows == ()


def test_too_long_a_box_blocks_the_other_end_of_its_hatch(tmp_path):
    text = message(box("0090184", "LONG", STAYS, "DIM+6+CMT:80"), box("0110182", "A"))
    assert read(tmp_path, text).precedences == (("LONG", "A"),)


def test_a_slot_that_is_marked_as_lost_belongs_to_the_box_that_it_names(tmp_path):
    lost = "LOC+147+0100584'FTX+AGW++LOST'RFF+EQ:WIDE"
    ship = read(tmp_path, message(lost, box("0100384", "WIDE", STAYS), box("0100582", "A")))
    assert (ship.ids, ship.restows) == (("WIDE", "A"), ("WIDE",))


@pytest.mark.parametrize(("size", "drive"), [("DIM+19+CMT:::60", 330), ("DIM+13+CMT:::60", 260)])
def test_only_an_excess_makes_a_box_oversize(tmp_path, size, drive):
    assert drives(read(tmp_path, message(box("0100082", "A", "XXONE", size) + "+++4"))) == {
        "A": drive
    }


@pytest.mark.parametrize(
    "piece",
    [
        [box("0100184", "P", kind="BB"), box("0140184", "P", kind="BB")],
        [box("0100182", "P", kind="BB"), box("0140182", "P", kind="BB")],
        [box("0100184", "Q", "XXONE", "RFF+ET:0140184", kind="BB"), box("0140184", "P", kind="BB")],
        [box("0140184", "P", kind="BB"), "LOC+147+0100184'RFF+ET:0140184"],
        [box("0140184", "P", kind="BB"), "EQA+CN+A'EQA+CN+B"],
    ],
    ids=["by number", "in its flats' cells", "by leading cell", "with no EQD", "by its flats"],
)
def test_break_bulk_is_one_lift_before_all_its_flats(tmp_path, piece):
    ship = read(tmp_path, message(box("0100182", "A"), box("0140182", "B"), *piece))
    assert (ship.ids[0], set(ship.precedences)) == ("P", {("P", "A"), ("P", "B")})
    assert (ship.containers, drives(ship)["P"]) == (3, 260) and "break bulk" in said(ship)


def test_break_bulk_for_another_port_is_one_restow(tmp_path):
    piece = [box(cell, "P", STAYS, kind="BB") for cell in ("0100184", "0100384")]
    ship = read(tmp_path, message(box("0100182", "A", STAYS), box("0100382", "B"), *piece))
    assert (ship.ids, ship.restows) == (("P", "B"), ("P",))


def test_pieces_far_apart_stay_apart_though_they_share_a_number(tmp_path):
    text = message(box("0100182", "P", kind="BB"), box("0300182", "P", kind="BB"))
    assert read(tmp_path, text).ids == ("P@0100182", "P@0300182")


def test_nameless_pieces_in_one_cell_get_names_of_their_own(tmp_path):
    text = message(*[box("0100182", "", kind="BB")] * 2)
    assert read(tmp_path, text).ids == ("BB@0100182", "BB@0100182#2")


def test_ro_ro_cargo_is_no_crane_work(tmp_path):
    ship = read(tmp_path, message(box("0100082", "A"), box("020050301", "LORRY", kind="TE")))
    assert ship.ids == ("A",) and "ro-ro cells is no crane work" in said(ship)


@pytest.mark.parametrize(
    ("weight", "lifts"),
    [
        ("MEA+WT++KGM:25000", 1),
        ("MEA+WT++KGM:9000'MEA+VGM++KGM:25001", 2),
        ("MEA+AAE+VGM+LBR:55000", 1),
        ("MEA+WT++TNE:25,5", 2),
        ("MEA+WT++KGM:0", 2),
    ],
)
def test_weights_decide_on_twins(tmp_path, weight, lifts):
    text = message(box("0090082", "A", "XXONE", weight), box("0110082", "B", "XXONE", weight))
    assert read(tmp_path, text, twin_lift=True).containers == lifts
