import io
import zipfile

import openpyxl
import pytest
import xlwt

import qcyt

HEADER = ["container", "cell", "port"]


def xlsx(path, edit=("", ""), **sheets):
    book = openpyxl.Workbook()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(saved := io.BytesIO())
    with zipfile.ZipFile(saved) as source, zipfile.ZipFile(path, "w") as target:
        for name in source.namelist():
            target.writestr(name, source.read(name).decode().replace(*edit))
    return path


def test_an_empty_sheet_is_no_rival_but_a_filled_one_is(tmp_path):
    rows = [HEADER, ["A", 100082, "XXONE"]]
    assert qcyt.read(xlsx(tmp_path / "a.xlsx", Blank=[HEADER], List=rows)).ids == ("A",)
    with pytest.raises(qcyt.InputError, match="'One' and 'Two' each hold"):
        qcyt.read(xlsx(tmp_path / "a.xlsx", One=rows, Two=rows))


@pytest.mark.parametrize(
    ("value", "cause"), [("=A1", "formula with no stored"), ("#REF!", "#REF!")]
)
def test_a_cell_with_no_value_is_refused_only_where_it_is_needed(tmp_path, value, cause):
    unused = [[*HEADER, "remark"], ["A", 100082, "XXONE", value]]
    assert qcyt.read(xlsx(tmp_path / "a.xlsx", List=unused)).ids == ("A",)
    with pytest.raises(qcyt.InputError, match=f"row 2, column 'port': .*{cause}"):
        qcyt.read(xlsx(tmp_path / "a.xlsx", List=[HEADER, ["A", 100082, value]]))


@pytest.mark.parametrize(("stored", "name"), [("B", "B"), ("", "0100082")])
def test_a_formulas_stored_text_is_read_even_if_empty(tmp_path, stored, name):
    edit = ('<c r="A2"><f>Z9</f><v /></c>', f'<c r="A2" t="str"><f>Z9</f><v>{stored}</v></c>')
    path = xlsx(tmp_path / "a.xlsx", edit, List=[HEADER, ["=Z9", 100082, "XXONE"]])
    assert qcyt.read(path).ids == (name,)


def test_an_error_that_was_saved_as_text_is_no_port(tmp_path):
    (path := tmp_path / "a.csv").write_text("cell,port\n100082,XXONE\n100084,#N/A")
    with pytest.raises(qcyt.InputError, match=r"row 3, .*#N/A"):
        qcyt.read(path, port="XXONE")


def test_the_row_limit_holds_for_row_numbers(tmp_path):
    rows = [HEADER, ["A", 100082, "XXONE"]]
    with pytest.raises(qcyt.InputError, match="a row is numbered beyond"):
        qcyt.read(xlsx(tmp_path / "a.xlsx", ('<row r="2"', '<row r="100001"'), List=rows))


def test_xls_is_read_with_its_hidden_sheets_and_errors(tmp_path):
    book = xlwt.Workbook()
    for name in ("Old", "List"):
        sheet = book.add_sheet(name, cell_overwrite_ok=True)
        sheet.visibility = int(name == "Old")
        for r, row in enumerate([HEADER, [name, 100082, "XXONE"]], start=2):
            for c, value in enumerate(row):
                sheet.write(r, c, value)
    book.save(path := tmp_path / "a.xls")
    assert (qcyt.read(path).ids, qcyt.read(path).cells) == (("List",), ("0100082",))
    sheet.row(3).set_cell_error(2, "#DIV/0!")
    book.save(path)
    with pytest.raises(qcyt.InputError, match="row 4, column 'port': it holds the error #DIV/0!"):
        qcyt.read(path)
    path.write_bytes(path.read_bytes()[:700])
    with pytest.raises(qcyt.InputError, match="not a readable XLS workbook"):
        qcyt.read(path)


def test_the_content_counts_for_more_than_the_ending(tmp_path):
    assert qcyt.read(xlsx(tmp_path / "a.csv", List=[HEADER, ["A", 100082, "X"]])).ids == ("A",)
    (path := tmp_path / "a.xls").write_text("container\tcell\nA\t100082")
    assert qcyt.read(path).ids == ("A",)
    path.write_text("<html><table><tr><td>cell")
    with pytest.raises(qcyt.InputError, match="this is HTML"):
        qcyt.read(path)
