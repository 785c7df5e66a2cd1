"""The cells of XLSX and XLS workbooks, through openpyxl and xlrd."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import repeat
from typing import Any

from qcyt.formats.files.decoding import MEGABYTE
from qcyt.problem.errors import InputError

_MAX_UNPACKED_BYTES = 200 * MEGABYTE
_FORMULA = re.compile(rb"<(\w+:)?f[\s>/]")
_ENCRYPTED = "EncryptedPackage".encode("utf-16-le")

Rows = Iterator[list[Any]]


@dataclass(frozen=True)
class Unreadable:
    """A cell that is not empty and has no value. It does no harm until it is needed."""

    cause: str

    @classmethod
    def error(cls, text: str) -> "Unreadable":
        return cls(f"it holds the error {text}; correct or clear it")

    def __str__(self) -> str:
        return ""


_UNCALCULATED = Unreadable(
    "it holds a formula with no stored value; open the file in a spreadsheet, and save it again"
)


def visible_sheets(raw: bytes, kind: str) -> Iterator[tuple[str, Rows]]:
    """Each one's name and rows, the empty ones included."""
    with _reading(kind):
        yield from _xlsx_sheets(raw) if kind == "xlsx" else _xls_sheets(raw)


@contextmanager
def _reading(kind: str) -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except Exception as error:  # the libraries raise whatever their XML, zip and OLE readers do
        raise InputError(f"not a readable {kind.upper()} workbook ({error})") from None


def _xlsx_sheets(raw: bytes) -> Iterator[tuple[str, Rows]]:
    import openpyxl

    with zipfile.ZipFile(io.BytesIO(raw)) as archive:
        if sum(entry.file_size for entry in archive.infolist()) > _MAX_UNPACKED_BYTES:
            raise InputError(f"it unpacks to over {_MAX_UNPACKED_BYTES // MEGABYTE} MB, the limit")
        parts = [name for name in archive.namelist() if name.startswith("xl/worksheets/")]
        has_formulas = any(_FORMULA.search(archive.read(name)) for name in parts)
    # openpyxl gives either a cell's value or its formula, so it takes two readings to see both.
    with warnings.catch_warnings(action="ignore"):
        books = [
            openpyxl.load_workbook(io.BytesIO(raw), read_only=True, data_only=values)
            for values in (True, False)[: 1 + has_formulas]
        ]
    for sheets in zip(*(book.worksheets for book in books), strict=True):
        if sheets[0].sheet_state == "visible":
            yield sheets[0].title, _xlsx_rows(*sheets)


def _xlsx_rows(*sheets: Any) -> Rows:
    """`sheets` is one sheet's values, and then its formulas if the workbook has any."""
    with _reading("xlsx"), warnings.catch_warnings(action="ignore"):
        for sheet in sheets:
            sheet.reset_dimensions()  # some programs state too small a size
        written = sheets[1].iter_rows() if sheets[1:] else repeat(None)
        for cells, sources in zip(sheets[0].iter_rows(), written, strict=False):
            yield list(map(_xlsx_value, cells, sources or cells))


def _xlsx_value(cell: Any, source: Any) -> Any:
    if cell.data_type == "e":
        return Unreadable.error(cell.value or "#N/A")
    # A formula that gives empty text is stored with the type of text.
    if cell.value is None and source.data_type == "f" and cell.data_type != "str":
        return _UNCALCULATED
    return cell.value


def _xls_sheets(raw: bytes) -> Iterator[tuple[str, Rows]]:
    import xlrd

    if _ENCRYPTED in raw:
        raise InputError("the workbook has a password; save it without one")

    def value(cell: Any) -> Any:
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return Unreadable.error(xlrd.error_text_from_code.get(cell.value, "#N/A"))
        if cell.ctype == xlrd.XL_CELL_DATE:  # as a number, it would pass for a time or a cell
            return xlrd.xldate_as_datetime(cell.value, book.datemode)
        return bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value

    def rows(sheet: Any) -> Rows:
        with _reading("xls"):
            yield from (list(map(value, cells)) for cells in sheet.get_rows())

    book = xlrd.open_workbook(
        file_contents=raw, logfile=io.StringIO(), ragged_rows=True, on_demand=True
    )
    for index in range(book.nsheets):
        if (sheet := book.sheet_by_index(index)).visibility == 0:
            yield sheet.name, rows(sheet)
        book.unload_sheet(index)
