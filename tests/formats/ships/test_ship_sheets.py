import pytest

import qcyt
from tests.formats.ships.messages import drives, message, said
from tests.formats.ships.messages import read as read_file
from tests.support import cli

DRY, REEFER, OVERSIZE, EMPTY, DANGEROUS = 280, 200, 260, 330, 360  # the drives of a box named A


def read(folder, text, **options):
    return read_file(folder, text, "list.csv", **options)


@pytest.mark.parametrize(
    "header",
    [
        "Unit Nbr,Vessel Slot,POD",
        "CNTR_NUM,STOW_POS,DISCH_PORT",
        "Container #,Stowage Location,Port of Discharge",
        "EquipmentNo,BayRowTier,PODCode",
    ],
)
def test_terminals_headings_are_known(tmp_path, header):
    ship = read(tmp_path, f"{header},Seal\nA,100082,XXONE,7")
    assert (ship.ids, ship.cells, ship.name) == (("A",), ("0100082",), "list XXONE")
    assert f"{header.split(',')[1]!r} as cell" in said(ship) and "not used: 'Seal'" in said(ship)


def test_a_vague_heading_gives_way_to_plain_ones(tmp_path):
    text = "ID,container,Unit,bay,row,tier,Location,port\n1,A,kg,10,0,82,Y-12,XXONE"
    assert (read(tmp_path, text).ids, read(tmp_path, text).cells) == (("A",), ("0100082",))


def test_other_headings_are_listed_and_can_be_named(tmp_path):
    text = "Kiste,Stellplatz,Hafen\nA,100082,XXONE"
    with pytest.raises(qcyt.InputError, match=r"Found: 'Kiste', 'Stellplatz'.*--column cell="):
        read(tmp_path, text)
    columns = {"container": "kiste", "cell": "Stellplatz", "port": "Hafen"}
    ship = read(tmp_path, text, columns=columns)
    assert (ship.ids, ship.name) == (("A",), "list XXONE")
    flags = [word for pair in columns.items() for word in ("--column", "=".join(pair))]
    assert cli("convert", tmp_path / "list.csv", tmp_path / "out.json", *flags).exit_code == 0
    assert qcyt.read(tmp_path / "out.json") == ship


@pytest.mark.parametrize(
    ("columns", "cause"),
    [({"port": "Hafn"}, "did you mean 'Hafen'"), ({"cel": "cell"}, "did you mean 'cell'")],
)
def test_a_misspelt_column_is_refused(tmp_path, columns, cause):
    with pytest.raises(qcyt.InputError, match=cause):
        read(tmp_path, "cell,Hafen\n100082,XXONE", columns=columns)


def test_a_named_column_may_be_in_the_yard_table(tmp_path):
    (yard := tmp_path / "yard.csv").write_text("container,Fahrt [min]\nA,2.5")
    text = message("LOC+147+0100082'LOC+11+XXONE'EQD+CN+A")
    assert drives(read_file(tmp_path, text, yard=yard, columns={"transport": "Fahrt"})) == {
        "A": 150
    }


def test_a_discharge_list_needs_no_port(tmp_path):
    text = "Position,Berth 3\nbox,cell\nA,100082\nB,100084"
    assert read(tmp_path, text).ids == read(tmp_path, text, port="XXONE").ids == ("B", "A")
    assert "names no port" in said(read(tmp_path, text))


def test_ports_under_an_unknown_heading_are_not_all_discharged(tmp_path):
    text = "box,cell,Hafen\nA,100082,XXONE\nB,100182,XXTWO"
    with pytest.raises(qcyt.InputError, match="--column 'port=Hafen'"):
        read(tmp_path, text, port="XXONE")
    assert read(tmp_path, text, columns={"port": ""}).containers == 2


@pytest.mark.parametrize(
    ("heading", "ours", "load", "through"),
    [
        ("Move Kind", "DSCH", "LOAD", ""),
        ("L/D", "D", "L", "ROB"),
        ("Category", "Import", "Export", ""),
        ("POL", "XXOLD", "XXONE", "XXOLD"),
    ],
)
def test_loads_are_not_aboard(tmp_path, heading, ours, load, through):
    rows = [f"A,100082,XXONE,{ours}", f"B,100084,XXTWO,{load}", f"C,,XXTWO,{load}"]
    text = "\n".join([f"box,cell,port,{heading}", *rows, f"D,100086,XXTWO,{through}"])
    ship = read(tmp_path, text, port="XXONE")
    assert (ship.ids, ship.restows) == (("D", "A"), ("D",)) and "rows 3, 4" in said(ship)


def test_marks_alone_say_what_leaves(tmp_path):
    text = "box,cell,move\nA,100082,discharge\nB,100182,ROB\nC,100282,restow\nD,100382,what"
    ship = read(tmp_path, text)
    assert (set(ship.ids), ship.restows) == ({"A", "C"}, ("C",))
    assert "not understood are passed over: 'what' in row 5" in said(ship)


def test_a_column_of_move_numbers_marks_nothing(tmp_path):
    assert "not used: 'move'" in said(read(tmp_path, "box,cell,move\nA,100082,1"))


@pytest.mark.parametrize(
    ("headings", "values", "drive"),
    [
        ("Empty,Temp,IMO Class,OOG", "N,,-,no", DRY),
        ("F/E", "E", EMPTY),
        ("F/E", "F", DRY),
        ("Status", "MTY", EMPTY),
        ("Full", "N", EMPTY),
        ("Reefer", "Y", REEFER),
        ("Temp (C)", "0", REEFER),
        ("Temp (C)", "999", DRY),
        ("ISO,Temp", "22G1,0", DRY),
        ("ISO", "45R1", REEFER),
        ("Type", "40HC", DRY),
        ("Type", "Reefer", REEFER),
        ("IMO", "9000001", DRY),
        ("ISO,Temp", "45R1,", DRY),
        ("UN No,IMDG,Temp", "1203,,-5", DANGEROUS),
        ("Over Height", "35", OVERSIZE),
        ("kind", "RF", REEFER),
        ("kind,DG", "empty,3", DANGEROUS),
    ],
)
def test_kinds_may_have_their_own_columns(tmp_path, headings, values, drive):
    assert drives(read(tmp_path, f"box,cell,{headings}\nA,100082,{values}")) == {"A": drive}


def test_an_overhang_may_have_its_own_column(tmp_path):
    text = "box,cell,port,Over Right (cm)\nA,100382,XXONE,\nB,100184,XXTWO,40"
    assert read(tmp_path, text, port="XXONE").restows == ("B",)


@pytest.mark.parametrize(
    ("heading", "seconds"),
    [("travel", 2), ("Travel (min)", 120), ("travel_minutes", 120), ("Drive time [h]", 7200)],
)
def test_the_unit_in_a_heading_counts(tmp_path, heading, seconds):
    assert drives(read(tmp_path, f"box,cell,{heading}\nA,100082,2")) == {"A": seconds}


def test_a_distance_is_no_travel_time(tmp_path):
    with pytest.raises(qcyt.InputError, match="must be a time"):
        read(tmp_path, "box,cell,travel (m)\nA,100082,400")


def test_a_table_of_times_keeps_one_unit_and_converts_several(tmp_path):
    same = read(tmp_path, "unload (min),transport (min)\n2,3", trucks=1)
    mixed = read(tmp_path, "unload (s),transport (min)\n2,3", trucks=1)
    assert (same.transport[0], mixed.unload[0], mixed.transport[0]) == (3, 2, 180)


@pytest.mark.parametrize(
    ("heading", "weight", "lifts"),
    [
        ("Weight", "24.5", 1),
        ("Weight", "25500", 2),
        ("VGM (kg)", "24.500", 1),
        ("Gross Weight (t)", "25,500", 2),
        ("weight_lbs", "50000", 1),
        ("Weight", "26 t", 2),
        ("Weight", "", 2),
    ],
)
def test_weights_are_read_in_their_unit(tmp_path, heading, weight, lifts):
    text = f"cell;{heading}\n090082;{weight}\n110082;{weight}"
    assert read(tmp_path, text, twin_lift=True).containers == lifts
