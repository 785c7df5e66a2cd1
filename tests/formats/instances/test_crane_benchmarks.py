"""The literature's bracketed files. All of these are made up."""

import pytest

import qcyt

HEADER, LISTS = "[5, 4, 2, 0, 2, 3, 1]", "[7, 8, 9, 10, 11] [1, 1, 2, 4, 4] [0, 6] [1, 3]"
PAIRS = "[1, 2] [4, 5]"
FILE = f"{HEADER}\n{LISTS}\n{PAIRS}"
MEANT = qcyt.Instance(
    unload=[7, 8, 9, 10, 11],
    position=[1, 1, 2, 4, 4],
    cranes=[{"position": 1}, {"position": 3, "ready": 6}],
    gantry=3,
    separation=2,
    precedences=[("1", "2"), ("4", "5")],
)


@pytest.fixture
def read(tmp_path):
    def reader(text, name="data.txt", encoding="utf-8", **options):
        (tmp_path / name).write_bytes(text.encode(encoding))
        return qcyt.read(tmp_path / name, **options)

    return reader


@pytest.mark.parametrize("name", ["data.txt", "k23", "data-30.dat"])
def test_a_file_is_told_by_its_content(read, name):
    instance = read(FILE, name)
    assert (instance, instance.notes, instance.ids) == (MEANT, (), ("1", "2", "3", "4", "5"))


@pytest.mark.parametrize(
    ("old", "new"),
    [("\n", "\r\n"), ("\n", "\r"), (" ", ""), (" ", "\u00a0"), ("]", "\n\n],"), ("5]", "5];.")],
)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_layout_means_nothing(read, old, new, encoding):
    instance = read(FILE.replace(old, new), encoding=encoding)
    assert (instance, instance.notes) == (MEANT, ())


@pytest.mark.parametrize(
    ("old", "new", "note"),
    [
        (PAIRS, "[0, 1] [3, 4]", "count tasks from 0"),
        ("[5, 4, 2,", "[6, 4, 2,", "says 6 tasks; the 5 listed"),
        ("[5, 4, 2,", "[5, 4, 0,", "says 0 pairs; the 2 listed"),
        ("0, 2, 3", "0, 4, 3", "says 4 cranes; the 2 listed"),
        ("[4, 5]", "[4, 5>", "Line 3: a list ends in '>'"),
        ("10,", "1\r\n0,", "Line 2: a number runs over two lines, and was read as 10"),
        (PAIRS, f"[2, 3] {PAIRS}", "[2, 3] is not in one bay, and was dropped"),
    ],
)
def test_each_repair_is_noted(read, old, new, note):
    instance = read(FILE.replace(old, new))
    assert (instance, len(instance.notes)) == (MEANT, 1)
    assert note in instance.notes[0]


def test_a_header_that_lacks_its_last_comma(read):
    instance = read(FILE.replace("3, 1]", "11]"))
    assert (instance.gantry, instance.separation) == (1, 2)
    assert "ends in 11" in instance.notes[0]


def test_the_bays_tell_the_count_where_no_pair_has_the_first_or_the_last_task(read):
    lists = "[4, 3, 1, 0, 1, 1, 1] [5, 5, 5, 5] [1, 2, 2, 3] [0] [1]"
    assert read(f"{lists} [1, 2]").precedences == (("2", "3"),)
    assert read(f"{lists} [2, 3]").precedences == (("2", "3"),)
    with pytest.raises(qcyt.InputError, match="from 0 or from 1, so the file is ambiguous"):
        read(lists.replace("[1, 2, 2, 3]", "[2, 2, 2, 3]") + "[1, 2]")


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("[4, 5]", "[4, 6]", r"line 3: .* \[4, 6\] is not two tasks of one bay"),
        (PAIRS, f"[2, 3] [3, 5] {PAIRS}", "is not two tasks of one bay"),
        ("[4, 5]", "[4, 5, 1]", "is not a pair of tasks"),
        ("[4, 5]", "[2, 1]", "cycle"),
        ("[4, 5]", "[4, ", "line 3: .* has no closing bracket"),
        ("[4, 5]", "4, 5]", "line 3: .* stands outside the brackets"),
        (HEADER, f"Vessel A\n{HEADER}", "line 1: 'Vessel A' stands outside"),
        ("8, 9", "8 9", "line 2: '8 9' is not a number"),
        ("8, 9", "8,, 9", "line 2: a number is missing"),
        ("8, 9", "8", "4 times, but 5 bays"),
        ("[0, 6]", "[0]", "1 ready times, but 2 start bays"),
        ("[1, 3]", "[1, 2]", "too close"),
        ("3, 1]", "3]", "has 6 numbers"),
        ("3, 1]", "3, -1]", "margin must be"),
        ("2, 0, 2", "2, 7, 2", "fourth number is 7"),
        (f" [1, 3]\n{PAIRS}", "", "this has 4 lists"),
    ],
)
def test_what_cannot_be_repaired_is_refused_with_its_cause(read, old, new, message):
    with pytest.raises(qcyt.InputError, match=message):
        read(FILE.replace(old, new))


def test_other_cranes_begin_at_their_first_lifts(read):
    assert read(FILE, cranes=2) == MEANT
    assert read(FILE, cranes=3).crane_starts == ((None, 0),) * 3
