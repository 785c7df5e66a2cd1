"""A ship's other files and options, applied to its bay plan."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

import msgspec

from qcyt.formats.files.decoding import FileName
from qcyt.formats.ships import cover_sheet, yard_sheet
from qcyt.formats.ships.ship_sheet import bay_plan_of
from qcyt.formats.ships.terminal_yaml import read_terminal
from qcyt.formats.spreadsheets.grids import read_grids
from qcyt.formats.spreadsheets.sheet import Sheet
from qcyt.problem.errors import blaming
from qcyt.problem.instance import Instance
from qcyt.vessel.bay_plan import BayPlan
from qcyt.vessel.discharge import discharge


@dataclass
class Tables:
    """Finds the tables of one reading, and remembers them, as `--column` applies to them all."""

    encoding: str | None
    named: Mapping[str, str]
    sheets: list[Sheet] = field(default_factory=list)

    def read(self, path: FileName, *shapes: Collection[str]) -> Sheet:
        grids = read_grids(Path(path), self.encoding)
        self.sheets.append(Sheet.find(grids, *shapes, named=self.named))
        return self.sheets[-1]


@dataclass(frozen=True)
class ShipOptions:
    port: Sequence[str]
    bays: str | None
    terminal: FileName | None
    yard: FileName | None
    covers: FileName | None
    max_step: int | None
    twin_lift: bool


def ship_instance(
    ship: BayPlan | Sheet, path: Path, cranes: int | None, given: ShipOptions, tables: Tables
) -> Instance:
    profile = read_terminal(Path(given.terminal) if given.terminal else None, tables.encoding)
    profile = msgspec.structs.replace(profile, max_step=given.max_step or profile.max_step)
    travel, covers, notes = {}, None, []
    if isinstance(ship, Sheet):
        with blaming(path):
            plan, rows = bay_plan_of(ship, given.port, weighed=given.twin_lift)
            travel = yard_sheet.travel_times(ship, rows, profile)
    else:
        plan = ship
    if given.yard:
        with blaming(given.yard):
            yard = tables.read(given.yard, *yard_sheet.SHAPES)
            travel |= yard_sheet.travel_times(yard, yard.rows, profile)
        notes.append(_note("Yard table", yard, {key for s in yard_sheet.SHAPES for key in s}))
    if given.covers:
        with blaming(given.covers):
            table = tables.read(given.covers, cover_sheet.SHAPE)
            covers = cover_sheet.cover_table(table)
        notes.append(_note("Table of covers", table, cover_sheet.SHAPE))
    with blaming(path):
        return discharge(
            replace(plan, notes=(*plan.notes, *notes)),
            path.stem,
            profile,
            given.port,
            bays=given.bays,
            travel=travel,
            cranes=cranes or len(profile.cranes) or 1,
            covers=covers,
            twin_lift=given.twin_lift,
        )


def _note(title: str, sheet: Sheet, meanings: Collection[str]) -> str:
    used = {k: meaning for k, meaning in enumerate(sheet.meanings) if meaning in meanings}
    return " ".join([f"{title}.", *sheet.column_notes(used), *sheet.notes])
