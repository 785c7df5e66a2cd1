"""A user's table of best-known makespans."""

import re
from pathlib import Path

from qcyt.formats.spreadsheets.grids import read_grids
from qcyt.formats.spreadsheets.sheet import NoHeader, Sheet
from qcyt.problem.errors import InputError, blaming
from qcyt.problem.times import checked_time

_COLUMNS = ("instance", "makespan")


def read_best_known(path: Path) -> dict[str, float]:
    """Makespans by the name in their row. A row with no makespan is passed over."""
    try:
        return _makespans(_sheet(path))
    except InputError as error:
        # The spreadsheet reader's way out is a flag that only the commands for ships have.
        cause = re.sub("give --encoding.*", "save the table as UTF-8 or .xlsx", str(error))
        raise InputError(f"{path}: {cause}") from None


def checked_makespan(value: object) -> float:
    if not (makespan := checked_time(value)):
        raise InputError("the makespan must be above 0; leave it out if none is known")
    return float(makespan)


def _sheet(path: Path) -> Sheet:
    try:
        sheet = Sheet.find(read_grids(path), _COLUMNS)
    except NoHeader:
        raise InputError("no header row has both the columns instance and makespan") from None
    for name in _COLUMNS:
        if len(sheet.columns(name)) > 1:
            raise InputError(f"several columns are headed {name}; keep one")
    sheet.time_columns = sheet.columns("makespan")  # whose numbers show the decimal mark
    return sheet


def _makespans(sheet: Sheet) -> dict[str, float]:
    values: dict[str, float] = {}
    for row in (row for row in sheet.rows if sheet.text(row, "makespan")):
        name, makespan = sheet.text(row, "instance"), sheet.time(row, "makespan")
        with blaming(f"row {row.number}"):
            if not name:
                raise InputError("the instance is missing")
            if values.setdefault(name, checked_makespan(makespan)) != makespan:
                raise InputError(f"an earlier row gives {name!r} another makespan")
    if not values:
        raise InputError("no row has a makespan")
    return values
