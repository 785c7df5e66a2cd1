"""A table of hatch covers, by bay and row."""

import re
from collections import defaultdict
from itertools import product

from qcyt.formats.spreadsheets.sheet import Row, Sheet
from qcyt.problem.errors import InputError
from qcyt.vessel.cell import MAX_BAY, MAX_ROW, Cell, Column
from qcyt.vessel.covers import CoverTable

SHAPE = ("bay", "row", "cover")


def cover_table(sheet: Sheet) -> CoverTable:
    """A row of the ship that is listed with two covers stands on both."""
    table: dict[Column, set[str]] = defaultdict(set)
    for row in sheet.rows:
        names = {" ".join(sheet.text(row, "cover").casefold().split())} - {"", "-", "none"}
        bays, rows = (
            _numbers(sheet, row, "bay", 1, MAX_BAY),
            _numbers(sheet, row, "row", 0, MAX_ROW),
        )
        for bay, across in product(bays, rows):
            for column in Cell(bay, across, 0).columns:
                table[column] |= names
    return dict(table)


def _numbers(sheet: Sheet, row: Row, meaning: str, least: int, most: int) -> set[int]:
    """No ranges, as rows 1-5 could be 1, 3 and 5 or all five."""
    text = sheet.text(row, meaning).lstrip("'")
    words = re.split(r"[\s,;/]+", re.sub(r"^(\d+)\.0+$", r"\1", text))
    if not all(re.fullmatch("[0-9]{1,3}", word) and least <= int(word) <= most for word in words):
        with sheet.at(row, meaning):
            allowed = f"a number from {least} to {most}, or several with spaces between"
            raise InputError(f"expected {allowed}, not {text!r:.40}")
    return set(map(int, words))
