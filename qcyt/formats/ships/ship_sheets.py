"""Spreadsheets about a ship: its boxes, and where in the yard they go."""

from pathlib import Path
from typing import get_args

from qcyt.formats.spreadsheets.grids import read_grids
from qcyt.formats.spreadsheets.sheet import Row, Sheet
from qcyt.problem.errors import InputError, blaming, unknown
from qcyt.vessel.bay_plan import BayPlan, Box, Kind, plain_number, plain_port
from qcyt.vessel.terminal import Terminal

SHAPES = (("cell", "port"), ("bay", "row", "tier", "port"))
_YARD_SHAPES = [(key, goal) for key in ("container", "cell") for goal in ("block", "transport")]


def bay_plan_of(sheet: Sheet) -> BayPlan:
    boxes = [
        Box(
            sheet.cell(row),
            plain_number(sheet.text(row, "container")),
            plain_port(sheet.text(row, "port")),
            _kind(sheet, row),
        )
        for row in sheet.rows
    ]
    return BayPlan(boxes, warnings=tuple(note.rstrip(".") for note in sheet.notes))


def read_yard(path: Path, terminal: Terminal, encoding: str | None) -> dict[str, float]:
    with blaming(path):
        return travel_times(Sheet.find(read_grids(path, encoding), *_YARD_SHAPES), terminal)


def travel_times(sheet: Sheet, terminal: Terminal) -> dict[str, float]:
    """Seconds by container number or else by cell, for the rows that give a time or a block."""
    blocks = {name.casefold(): seconds for name, seconds in terminal.blocks.items()}
    times: dict[str, float] = {}
    for row in sheet.rows:
        if sheet.text(row, "transport"):
            seconds = sheet.time(row, "transport")
        elif not (block := sheet.text(row, "block")):
            continue
        elif block.casefold() in blocks:
            seconds = blocks[block.casefold()]
        else:
            with sheet.at(row, "block"):
                raise unknown("yard block", block, terminal.blocks)
        key = plain_number(sheet.text(row, "container")).upper()
        if not key and "cell" not in sheet and "bay" not in sheet:
            raise InputError(f"row {row.number}: the container is missing")
        if times.setdefault(key or str(sheet.cell(row)), seconds) != seconds:
            raise InputError(f"row {row.number}: an earlier row gives this box another time")
    return times


def _kind(sheet: Sheet, row: Row) -> Kind:
    text = sheet.text(row, "kind").casefold() or "dry"
    kinds = [kind for kind in get_args(Kind) if kind != "restow"]
    if text not in kinds:
        with sheet.at(row, "kind"):
            raise unknown("kind", text, kinds)
    return kinds[kinds.index(text)]
