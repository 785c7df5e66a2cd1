import csv
import re

import openpyxl
import pytest

import qcyt
from tests.support import EXAMPLES

TIMES, SHIP = ((EXAMPLES / name).read_text() for name in ("times.csv", "feeder.csv"))


def read(tmp_path, text, encoding_used="utf-8", **options):
    (tmp_path / "a.csv").write_bytes(text.encode(encoding_used))
    return qcyt.read(tmp_path / "a.csv", **options)


def workbook(tmp_path, **sheets):
    book = openpyxl.Workbook()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append([float(v) if re.fullmatch(r"[\d.]+", str(v)) else v or None for v in row])
    book.save(tmp_path / "a.xlsx")
    return tmp_path / "a.xlsx"


def with_header(text, change):
    head, _, body = text.partition("\n")
    return f"{change(head)}\n{body}"


SAVINGS = {
    "semicolons and decimal commas": lambda text: text.replace(",", ";").replace(".", ","),
    "tabs": lambda text: text.replace(",", "\t"),
    "a separator line": lambda text: "sep=;\n" + text.replace(",", ";"),
    "a title": lambda text: f"Discharge list, 15 January\n\n{text}",
    "empty rows": lambda text: text.replace("\n", "\r\n,,,\r\n\r\n"),
    "a shouted header": lambda text: with_header(text, lambda h: h.upper().replace("_", " ")),
    "spaces": lambda text: text.replace(",", " , "),
    "dropped zeros": lambda text: re.sub(r",0+(?=\d)", ",", text),
    "ports typed loosely": lambda text: text.replace("LBKYE", "lb kye.", 3),
    "a total": lambda text: text + "Total,3,4\n",
    "a repeated header": lambda text: text + text.partition("\n")[0],
}


@pytest.mark.parametrize("saving", SAVINGS)
@pytest.mark.parametrize(
    ("text", "options"), [(TIMES, {}), (SHIP, {"port": "LBKYE"})], ids=["times", "ship"]
)
def test_any_way_of_saving_gives_the_clean_result(tmp_path, saving, text, options):
    clean = read(tmp_path, text, **options)
    assert read(tmp_path, SAVINGS[saving](text), **options) == clean
    assert read(tmp_path, SAVINGS[saving](text), "utf-16", **options) == clean
    assert qcyt.read(workbook(tmp_path, Plan=csv.reader(text.splitlines())), **options) == clean


def test_the_example_is_read_as_written():
    instance = qcyt.read(EXAMPLES / "times.csv")
    row = dict(zip(*list(csv.reader(TIMES.splitlines()))[:3:2], strict=True))
    assert (instance.trucks, instance.stack, instance.precedences) == (
        3,
        40,
        (("A", "C"), ("E", "F")),
    )
    assert (instance.unload[1], instance.reposition[1, 3]) == (
        float(row["unload"]),
        float(row["to D"]),
    )


def test_a_matrix_on_its_own_sheet_is_matched_by_id(tmp_path):
    times = [["ID", "Unload (s)", "Travel time"], ["7", 1, 2], ["8", 3, 4]]
    matrix = [["", "8", "7"], ["8", "", 5], ["7", 6, ""]]
    instance = qcyt.read(workbook(tmp_path, Times=times, Reposition=matrix), trucks=1)
    assert (instance.ids, instance.reposition.tolist()) == (("7", "8"), [[0, 6], [5, 0]])


def test_assumptions_are_said(tmp_path):
    notes = " ".join(read(tmp_path, "unload,transport,repositon\n1,2,3", trucks=1).notes)
    assert "no column 'reposition'" in notes and "not used: 'repositon'" in notes


def test_legacy_encodings_are_guessed_aloud_or_asked_for(tmp_path):
    text = "container;unload;transport;trucks\n{};1;2;1"
    western = read(tmp_path, text.format("Behälter"), "cp1252")
    assert western.ids == ("Behälter",) and "Windows-1252" in western.notes[0]
    (tmp_path / "b.csv").write_bytes(text.format("Zo?-Jürg").encode().replace(b"?", b"\xeb"))
    assert qcyt.read(tmp_path / "b.csv").ids == ("Zoë-Jürg",)
    with pytest.raises(qcyt.InputError, match=r"row 2.*--encoding"):
        read(tmp_path, text.format("Ящик"), "cp1251")
    assert read(tmp_path, text.format("Ящик"), "cp1251", encoding="cp1251").ids == ("Ящик",)


@pytest.mark.parametrize(
    ("rows", "unload"),
    [
        ("1,234;2,5", 1.234),
        ("1.234;2,5", 1234),
        ("1 234,5;2", 1234.5),
        ("1,234.5;2", 1234.5),
        ("0,125;2", 0.125),
    ],
)
def test_other_numbers_settle_the_decimal_mark(tmp_path, rows, unload):
    assert read(tmp_path, f"unload;transport\n{rows}", trucks=1).unload[0] == unload


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            "unload;transport;trucks\n1,234;2;1",
            "row 2, column 'unload': 1,234 could be 1.234 or 1234",
        ),
        ("unload,transport,trucks\n1,5,2,1", "row 2: it has more values than the header"),
        ("unload,transport,trucks\n\n1,,1", "row 3, column 'transport': the time is missing"),
        ("unload,transport,trucks\n1,2 min,1", "row 2, .*'2 min' is not a number"),
        ("unload,transport,trucks\n1,2,1\n1,2,2", "row 3, .* differs from row 2"),
        ("unload,transport\n1,2", "give --trucks"),
        ("id,unload,transport,trucks\nA,1,2,1\nA,1,2,1", "row 3, .* in row 2 too"),
        ("id,unload,transport,trucks,to A\nA,1,2,1,\nB,1,2,1,3", "no column of its own for 'B'"),
        ("unload,transport,travel,trucks\n1,2,3,1", "both mean transport"),
        ("cell,port\n282,X", "row 2, column 'cell': .* not 6 or 7 digits"),
        ("cell,port\n1.00282E+05,X", "row 2, column 'cell'"),
        ("cell,port\n", "no rows"),
        ("a,b\n1,2", "no header row"),
    ],
)
def test_what_is_unclear_is_named_by_row(tmp_path, text, message):
    with pytest.raises(qcyt.InputError, match=message):
        read(tmp_path, text)
