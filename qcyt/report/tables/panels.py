"""A table cut into panels that each fit an article's page."""

from collections.abc import Iterator
from typing import NamedTuple

import pandas as pd

from qcyt.report.tables.latex_text import width_of, wrapped
from qcyt.report.tables.table import Table

# In points. The widths are the narrowest of LaTeX's article class.
PAGE_WIDTH, COLUMN_WIDTH, COLUMN_GAP = 345, 221, 6
PAGE_LINES = 42  # which leave room for a caption and a note
_TEXT_WIDTHS = (170, 130, 100, 80, 60)  # at which text wraps, from roomy to tight
_HEADING_WIDTH = 64  # from which a heading's word is broken
_MOST_LINES = 12  # of one cell
_BOLD = 1.16  # how much wider bold figures are

Lines = tuple[str, ...]


class Column(NamedTuple):
    heading: Lines
    cells: list[Lines]
    bold: list[bool]
    numeric: bool
    width: float  # with its gap


class Panel(NamedTuple):
    columns: list[Column]
    rows: range
    lines: int

    @property
    def width(self) -> float:
        return _width(self.columns)


def panels_of(table: Table) -> tuple[list[Panel], list[str]]:
    """With the counts that are the same in every row, and were left out to save width."""
    texts = list(zip(*table.shown_rows(), strict=True))
    places = list(range(len(texts)))
    columns, same = _columns(table, texts, places, _TEXT_WIDTHS[0]), []
    if _width(columns) > PAGE_WIDTH:
        same = [k for k in places if _is_one_count(table.frame.iloc[:, k])]
        places = [k for k in places if k not in same]
    keys = sum(k < table.keys for k in places)
    # The roomiest text that needs no more blocks of columns than the tightest.
    tries = (_blocks(_columns(table, texts, places, width), keys) for width in _TEXT_WIDTHS)
    blocks = [columns] if _width(columns) <= PAGE_WIDTH else min(tries, key=len)
    panels = [panel for block in blocks for panel in _pages(block)]
    return panels, [f"{table.headings[k]} {texts[k][0]}" for k in same]


def _is_one_count(values: pd.Series) -> bool:
    return values.dtype.kind in "iu" and values.nunique() == 1 and len(values) > 1


def _columns(
    table: Table, texts: list[tuple[str, ...]], places: list[int], text_width: float
) -> list[Column]:
    columns, numeric, headings = [], table.numeric, table.headings
    best = table.best if table.best is not None else pd.DataFrame(index=table.frame.index)
    for k in places:
        bold = best.get(table.frame.columns[k], pd.Series(False, best.index)).tolist()
        lines = {text: _cell(text, text_width) for text in set(texts[k])}
        width = max(
            max(map(width_of, lines[text])) * (_BOLD if is_bold else 1)
            for text, is_bold in set(zip(texts[k], bold, strict=True))
        )
        # A heading is no wider than its values or its longest word.
        longest = max(map(width_of, headings[k].split()), default=0)
        heading = _cell(headings[k], max(width, min(longest, _HEADING_WIDTH)))
        width = max(width, *map(width_of, heading)) + COLUMN_GAP
        columns.append(Column(heading, [lines[text] for text in texts[k]], bold, numeric[k], width))
    return columns


def _cell(text: str, width: float) -> Lines:
    lines = (text,) if width_of(text) <= width else wrapped(text, width)
    return lines if len(lines) <= _MOST_LINES else (*lines[: _MOST_LINES - 1], "...")


def _width(columns: list[Column]) -> float:
    return sum(column.width for column in columns) - COLUMN_GAP


def _blocks(columns: list[Column], keys: int) -> list[list[Column]]:
    """As few as fit the page, and about equally wide, so that no column is left on its own."""
    tries = (_packed(columns, keys, width) for width in range(COLUMN_WIDTH // 2, PAGE_WIDTH, 5))
    return min([*tries, _packed(columns, keys, PAGE_WIDTH)], key=len)


def _packed(columns: list[Column], keys: int, width: float) -> list[list[Column]]:
    """Each block begins with the key columns."""
    blocks = [columns[: keys + 1]]
    for column in columns[keys + 1 :]:
        if _width([*blocks[-1], column]) > width:
            blocks.append(columns[:keys])
        blocks[-1].append(column)
    return blocks


def _pages(columns: list[Column]) -> Iterator[Panel]:
    head = max(len(column.heading) for column in columns) + 2  # for the rules
    heights = [max(map(len, row)) for row in zip(*(one.cells for one in columns), strict=True)]
    first, lines = 0, head
    for row, height in enumerate(heights):
        if lines + height > PAGE_LINES:
            yield Panel(columns, range(first, row), lines)
            first, lines = row, head
        lines += height
    yield Panel(columns, range(first, len(heights)), lines)
