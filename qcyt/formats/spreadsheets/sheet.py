"""A grid with a header: columns by meaning, and values as text, times or cells."""

import re
from collections.abc import Collection, Iterator, Sequence
from contextlib import AbstractContextManager
from functools import cached_property
from typing import Any, NamedTuple

from qcyt.formats.spreadsheets.grids import Grid
from qcyt.formats.spreadsheets.numerals import decimal_marks, parse_number
from qcyt.problem.errors import InputError, blaming
from qcyt.problem.times import checked_time
from qcyt.problem.validation import checked_whole
from qcyt.vessel.cell import Cell

_SYNONYMS = {
    "container": "id box container_id container_no container_nr container_number cntr cntr_no",
    "cell": "position slot stowage stowage_position stow_position cell_position",
    "port": "pod discharge_port port_of_discharge destination",
    "unload": "unload_time unloading unloading_time",
    "transport": "transport_time travel travel_time",
    "reposition": "reposition_time",
    "stack": "stack_time",
    "gantry": "gantry_time",
    "crane": "qc sts quay_crane crane_id crane_no crane_nr crane_number",
    "block": "yard_block",
    "kind": "kind_of_box",
}
_MEANINGS = {word: meaning for meaning, words in _SYNONYMS.items() for word in words.split()}
_TIME_COLUMNS = (
    *("unload", "transport", "reposition", "first_reposition", "stack", "gantry"),
    *("start", "ready", "depart", "complete"),
)
_HEADER_SEARCH_ROWS = 50
_TOTALS = re.compile(r"(grand |sub)?totals?:?|sum:?", re.IGNORECASE)
_GUESSED = "The file is not UTF-8, and was read as Windows-1252; --encoding changes that."
_UNDECODED = re.compile("[\udc80-\udcff]+")


class Row(NamedTuple):
    number: int
    values: list[Any]


def plain_heading(heading: Any) -> str:
    """A heading such as "Unload Time (s)" is `unload_time`."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|[(\[].*[)\]]", " ", str(heading))
    return "_".join(re.findall(r"[^\W_]+", spaced.casefold()))


def meaning_of(heading: Any) -> str:
    """A heading such as "Unload Time (s)" means `unload`."""
    name = plain_heading(heading)
    return _MEANINGS.get(name, name)


class Sheet:
    """`notes` collects what the reader had to assume."""

    def __init__(self, grid: Grid, header_at: int) -> None:
        self.grid = grid
        self.notes: list[str] = []
        self.headings = [_as_western(_as_text(value)) for value in grid.rows[header_at][1]]
        self._meanings = [meaning_of(heading) for heading in self.headings]
        self._columns: dict[str, int] = {}
        self.time_columns = [k for k, name in enumerate(self._meanings) if name in _TIME_COLUMNS]
        self.rows = list(self._data_rows(grid.rows[header_at + 1 :]))
        if not self.rows:
            raise InputError("there are no rows below the header")

    @classmethod
    def find(cls, grids: Sequence[Grid], *shapes: Collection[str]) -> "Sheet":
        """The sheet whose header has all the columns of any one shape."""
        found = []
        for grid in grids:
            for place, (_, values) in enumerate(grid.rows[:_HEADER_SEARCH_ROWS]):
                meanings = set(map(meaning_of, values))
                if any(meanings.issuperset(shape) for shape in shapes):
                    found.append((grid, place))
                    break
        if not found:
            needs = "; or ".join(", ".join(shape) for shape in shapes)
            raise InputError(f"no header row has the needed columns ({needs})")
        if len(found) > 1 and not found[0][0].delimiter:
            names = " and ".join(repr(grid.name) for grid, _ in found)
            raise InputError(
                f"the sheets {names} each hold such a table; keep one, or hide the rest"
            )
        return cls(*max(found, key=lambda header: len(header[0].rows[header[1]][1])))

    def __contains__(self, meaning: str) -> bool:
        return meaning in self._meanings

    def column(self, meaning: int | str) -> int:
        if isinstance(meaning, int):
            return meaning
        if meaning not in self._columns:
            places = [k for k, name in enumerate(self._meanings) if name == meaning]
            if len(places) > 1:
                twins = " and ".join(repr(self.headings[k]) for k in places)
                raise InputError(f"the columns {twins} both mean {meaning}; remove or rename one")
            self._columns[meaning] = places[0]
        return self._columns[meaning]

    def at(self, row: Row, column: int | str) -> AbstractContextManager[None]:
        """Errors inside name the row and the column."""
        heading = self.headings[self.column(column)]
        return blaming(f"row {row.number}, column {heading!r}")

    def text(self, row: Row, column: int | str) -> str:
        """Empty if there is no such column."""
        if isinstance(column, str) and column not in self:
            return ""
        text = _as_text(row.values[self.column(column)])
        if _UNDECODED.search(text):
            # Lone accented letters suggest Windows-1252. Other text could be anything.
            if re.search("[\udc80-\udcbf]|[\udcc0-\udcff]{3}", text):
                with self.at(row, column):
                    raise InputError("the text is not UTF-8; give --encoding, such as cp1251")
            self.notes += [_GUESSED] * (_GUESSED not in self.notes)
        return _as_western(text)

    def time(self, row: Row, column: int | str) -> float:
        value = row.values[self.column(column)]
        with self.at(row, column):
            if isinstance(value, str):
                value = parse_number(value, self._decimal_marks) if value else None
            # A workbook's formulas leave noise in the last digits.
            value = round(value, 9) if isinstance(value, float) else value
            return checked_time(value if isinstance(value, int | float | None) else str(value))

    def whole(self, row: Row, column: int | str, least: int, most: int) -> int:
        text = self.text(row, column)
        with self.at(row, column):
            if not text:
                raise InputError("it is empty")
            number = parse_number(text, self._decimal_marks)
            return checked_whole("it", int(number) if number.is_integer() else number, least, most)

    def cell(self, row: Row) -> Cell:
        """Spreadsheets drop leading zeros, which is harmless, as only the bay has them."""
        column = "cell" if "cell" in self else "bay"
        with self.at(row, column):
            names = ["cell"] if "cell" in self else ["bay", "row", "tier"]
            text = " ".join(self.text(row, name).lstrip("'") for name in names)
            if not text.strip():
                raise InputError("the cell is missing")
            if parts := re.fullmatch(r"(\d{1,3})[-./ ](\d{1,2})[-./ ](\d{1,2})", text):
                return Cell.parse(f"{parts[1]:0>3}{parts[2]:0>2}{parts[3]:0>2}")
            digits = re.sub(r"[.,]0{1,2}$", "", text)
            return Cell.parse(digits.zfill(6) if len(digits) == 5 else digits)

    @cached_property
    def _decimal_marks(self) -> str:
        texts = (row.values[k] for row in self.rows for k in self.time_columns)
        return decimal_marks((text for text in texts if isinstance(text, str)), self.grid.delimiter)

    def _data_rows(self, rows: Sequence[tuple[int, list[Any]]]) -> Iterator[Row]:
        width = len(self.headings)
        for number, values in rows:
            first = next(value for value in values if value != "")
            if isinstance(first, str) and _TOTALS.fullmatch(first):
                self.notes.append(f"Row {number} was taken for a total, and left out.")
            elif self.grid.delimiter and any(values[width:]):
                cause = (
                    f"it has more values than the header; is a {self.grid.delimiter!r} unquoted?"
                )
                raise InputError(f"row {number}: {cause}")
            elif values[:width] != self.headings:  # printouts repeat the header
                yield Row(number, values + [""] * (width - len(values)))


def _as_western(text: str) -> str:
    if not _UNDECODED.search(text):
        return text
    return text.encode("utf-8", "surrogateescape").decode("cp1252", "replace").strip()


def _as_text(value: Any) -> str:
    return str(int(value) if isinstance(value, float) and value.is_integer() else value)
