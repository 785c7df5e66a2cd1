"""Spreadsheets about a ship: its boxes, and where in the yard they go."""

from pathlib import Path
from typing import get_args

from qcyt.formats.sheets import read_grids
from qcyt.formats.table import Row, Table
from qcyt.problem.errors import InputError, blaming, unknown
from qcyt.vessel.bay_plan import BayPlan, Box, Kind, plain_number, plain_port
from qcyt.vessel.terminal import Terminal

SHAPES = (("cell", "port"), ("bay", "row", "tier", "port"))
_YARD_SHAPES = [(key, goal) for key in ("container", "cell") for goal in ("block", "transport")]


def bay_plan_of(table: Table) -> BayPlan:
    boxes = [
        Box(
            table.cell(row),
            plain_number(table.text(row, "container")),
            plain_port(table.text(row, "port")),
            _kind(table, row),
        )
        for row in table.rows
    ]
    return BayPlan(boxes, warnings=tuple(note.rstrip(".") for note in table.notes))


def read_yard(path: Path, terminal: Terminal, encoding: str | None) -> dict[str, float]:
    with blaming(path):
        return travel_times(Table.find(read_grids(path, encoding), *_YARD_SHAPES), terminal)


def travel_times(table: Table, terminal: Terminal) -> dict[str, float]:
    """Seconds by container number or else by cell, for the rows that give a time or a block."""
    blocks = {name.casefold(): seconds for name, seconds in terminal.blocks.items()}
    times: dict[str, float] = {}
    for row in table.rows:
        if table.text(row, "transport"):
            seconds = table.time(row, "transport")
        elif not (block := table.text(row, "block")):
            continue
        elif block.casefold() in blocks:
            seconds = blocks[block.casefold()]
        else:
            with table.at(row, "block"):
                raise unknown("yard block", block, terminal.blocks)
        key = plain_number(table.text(row, "container")).upper()
        if not key and "cell" not in table and "bay" not in table:
            raise InputError(f"row {row.number}: the container is missing")
        if times.setdefault(key or str(table.cell(row)), seconds) != seconds:
            raise InputError(f"row {row.number}: an earlier row gives this box another time")
    return times


def _kind(table: Table, row: Row) -> Kind:
    text = table.text(row, "kind").casefold() or "dry"
    kinds = [kind for kind in get_args(Kind) if kind != "restow"]
    if text not in kinds:
        with table.at(row, "kind"):
            raise unknown("kind", text, kinds)
    return kinds[kinds.index(text)]
