"""CSV files and workbooks as grids of values, however they were saved."""

import csv
import io
import re
from collections.abc import Iterable
from pathlib import Path
from typing import Any, NamedTuple

from qcyt.formats.files.decoding import MEGABYTE, decoded, read_bytes
from qcyt.formats.files.signatures import workbook_format
from qcyt.formats.spreadsheets.workbooks import Unreadable, visible_sheets
from qcyt.problem.errors import InputError

WORKBOOK_SUFFIXES = (".xlsx", ".xlsm", ".xls")
MAX_ROWS = 100_000
_LAST_SHEET_ROW = 2**20  # formatting may run this far below a table
_MAX_BYTES = 50 * MEGABYTE
_MAX_CELLS = 5_000_000
_DELIMITERS = ",;\t|"
_MARKUP = re.compile(r"(?i)\s*(<(\?xml|!doctype|html|table|meta|head|style)\b|mime-version:)")
_ERRORS = {"#N/A", "#REF!", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!", "#NULL!", "#SPILL!", "#CALC!"}
_ERRORS |= {"#NV", "#BEZUG!", "#WERT!", "#N/B", "#N/D", "#VALEUR!"}  # as other languages save them


class Grid(NamedTuple):
    """Rows that are not empty, each with its number as a spreadsheet shows it."""

    name: str
    rows: list[tuple[int, list[Any]]]
    delimiter: str = ""


def read_grids(path: Path, encoding: str | None = None) -> list[Grid]:
    """A workbook's visible sheets, or a CSV file as each of its possible delimiters splits it.

    The content decides, since many systems export text under the ending .xls.
    """
    raw = read_bytes(path, _MAX_BYTES)
    if kind := workbook_format(raw):
        sheets = visible_sheets(raw, kind)
        return [Grid(name, _filled(rows, numbered=True)) for name, rows in sheets]
    text = decoded(raw, encoding, lenient=True)
    if _MARKUP.match(text):
        raise InputError("this is HTML or XML; open it in a spreadsheet, and save it as .xlsx")
    if path.suffix.lower() in WORKBOOK_SUFFIXES and not any(d in text for d in _DELIMITERS):
        cause = f"not a readable {path.suffix[1:].upper()} workbook"
        raise InputError(f"{cause}; open it in a spreadsheet, and save it as .xlsx or .csv")
    grids, failure = [], None
    for delimiter in [d for d in _DELIMITERS if d in text] or [","]:
        reader = csv.reader(
            io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True
        )
        try:
            grids.append(Grid("", _filled(reader), delimiter))
        except csv.Error as error:
            failure = InputError(f"row {reader.line_num}: not CSV ({error})")
    if failure and not grids:
        raise failure
    return grids


def _filled(rows: Iterable[Iterable[Any]], numbered: bool = False) -> list[tuple[int, list[Any]]]:
    """A `numbered` row can claim any place, and all rows up to it are then counted through."""
    kept, cells = [], 0
    for number, row in enumerate(rows, start=1):
        values = [_trimmed(value) for value in row]
        cells += len(values)
        if is_filled := values.count("") < len(values):
            kept.append((number, values))
        if numbered and number > (MAX_ROWS if is_filled else _LAST_SHEET_ROW):
            raise InputError(
                f"a row is numbered beyond the limit of {MAX_ROWS:,}; copy the table to a new file"
            )
        if len(kept) > MAX_ROWS or cells > _MAX_CELLS:
            raise InputError(f"above the limits of {MAX_ROWS:,} rows and {_MAX_CELLS:,} cells")
    return kept


def _trimmed(value: Any) -> Any:
    if isinstance(value, str):
        text = value.strip().strip("\u200b\ufeff")
        return Unreadable.error(text) if text in _ERRORS else text
    return "" if value is None else value
