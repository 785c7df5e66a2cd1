import pytest

import qcyt

HEAD = "container,unload,transport,trucks"


@pytest.fixture
def read(tmp_path):
    def reader(headings, first, second, **options):
        (tmp_path / "t.csv").write_text(f"{HEAD},{headings}\nA,5,6,3,{first}\nB,7,8,,{second}")
        return qcyt.read(tmp_path / "t.csv", **options)

    return reader


def test_a_table_gives_cranes_and_their_rail(read):
    table = "Position (bay),Cranes,Gantry time (s),separation", "-2,2,1.5,3", "7.0,,1.5,"
    instance = read(*table)
    assert instance.position.tolist() == [-2, 7]
    assert (instance.cranes, instance.gantry, instance.separation) == (2, 1.5, 3)
    assert not any("not used" in note for note in instance.notes)
    assert read(*table, cranes=4) == instance.with_cranes(4)


def test_positions_alone_are_enough_and_the_rest_is_noted(read):
    instance = read("position", 1, 4, cranes=2)
    assert (instance.cranes, instance.gantry, instance.separation, instance.trucks) == (2, 0, 1, 3)
    assert all(word in " ".join(instance.notes) for word in ("'gantry'", "'separation'"))


@pytest.mark.parametrize(
    "table", [("position", "0020182", "20184"), ("position", "fore", "aft"), ("slot", 1, 2)]
)
def test_one_crane_passes_over_what_is_no_position(read, table):
    instance = read(*table)
    assert instance.position is None
    assert instance.notes[-1] == f"Columns not used: {table[0]!r}."


@pytest.mark.parametrize(
    ("table", "message"),
    [
        (("position,cranes", "0020182,2", "20184,"), "seems to hold cells"),
        (("position,cranes", "1,2", "2.5,"), "row 3, column 'position': it must be a whole number"),
        (("position,gantry", "1,2", ","), "row 3, column 'position': it is empty"),
        (("position,cranes", "1,2", "2,3"), "row 3, column 'cranes': it differs from row 2"),
        (("position,cranes", "1,61", "2,"), "from 1 to 60"),
        (("position,separation", "1,0", "2,"), "column 'separation'"),
        (("cell,cranes", "1,2", "2,"), "no column 'position'"),
    ],
)
def test_cranes_need_true_positions(read, table, message):
    with pytest.raises(qcyt.InputError, match=message):
        read(*table)
