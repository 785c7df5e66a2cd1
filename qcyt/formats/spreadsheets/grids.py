"""CSV and XLSX files as grids of values, however they were saved."""

import csv
import io
import warnings
import zipfile
from pathlib import Path
from typing import Any, NamedTuple

from qcyt.formats.files.decoding import MEGABYTE, read_bytes, read_text
from qcyt.problem.errors import InputError

XLSX_SUFFIXES = (".xlsx", ".xlsm")
MAX_ROWS = 100_000
_MAX_BYTES = 50 * MEGABYTE
_MAX_UNPACKED_BYTES = 200 * MEGABYTE
_MAX_CELLS = 5_000_000
_DELIMITERS = ",;\t|"


class Grid(NamedTuple):
    """Rows that are not empty, each with its number as a spreadsheet shows it."""

    name: str
    rows: list[tuple[int, list[Any]]]
    delimiter: str = ""


def read_grids(path: Path, encoding: str | None = None) -> list[Grid]:
    """A workbook's visible sheets, or a CSV file as each of its possible delimiters splits it."""
    if path.suffix.lower() in XLSX_SUFFIXES:
        return _workbook(read_bytes(path, _MAX_BYTES))
    text = read_text(path, _MAX_BYTES, encoding, lenient=True)
    if text.startswith("PK\x03\x04"):
        raise InputError("this is a workbook, not text; give it the ending .xlsx")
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


def _workbook(raw: bytes) -> list[Grid]:
    import openpyxl

    try:
        with zipfile.ZipFile(io.BytesIO(raw)) as archive:
            if sum(entry.file_size for entry in archive.infolist()) > _MAX_UNPACKED_BYTES:
                raise InputError(
                    f"it unpacks to over {_MAX_UNPACKED_BYTES // MEGABYTE} MB, the limit"
                )
        with warnings.catch_warnings(action="ignore"):
            book = openpyxl.load_workbook(io.BytesIO(raw), read_only=True, data_only=True)
            sheets = [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"]
            for sheet in sheets:
                sheet.reset_dimensions()  # some programs state too small a size
            return [Grid(s.title, _filled(s.iter_rows(values_only=True))) for s in sheets]
    except InputError:
        raise
    except Exception as error:  # openpyxl raises whatever its XML and zip readers do
        raise InputError(f"not a readable XLSX workbook ({error})") from None


def _filled(rows: Any) -> list[tuple[int, list[Any]]]:
    kept, cells = [], 0
    for number, row in enumerate(rows, start=1):
        values = [_trimmed(value) for value in row]
        cells += len(values)
        if any(value != "" for value in values):
            kept.append((number, values))
        if len(kept) > MAX_ROWS or cells > _MAX_CELLS:
            raise InputError(f"above the limits of {MAX_ROWS:,} rows and {_MAX_CELLS:,} cells")
    return kept


def _trimmed(value: Any) -> Any:
    if isinstance(value, str):
        return value.strip().strip("\u200b\ufeff")
    return "" if value is None else value
