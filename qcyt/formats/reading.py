"""Any supported file, as an instance."""

import os
from pathlib import Path

import msgspec

from qcyt.formats.files.decoding import MEGABYTE, read_text
from qcyt.formats.instances import times_sheet
from qcyt.formats.instances.json_file import parse_instance
from qcyt.formats.instances.qcsp import looks_like_qcsp, parse_qcsp
from qcyt.formats.instances.tsplib import parse_tsplib
from qcyt.formats.instances.yaml_file import parse_yaml_instance
from qcyt.formats.ships import ship_sheets
from qcyt.formats.ships.baplie import parse_baplie
from qcyt.formats.ships.edifact import looks_like_edifact
from qcyt.formats.ships.terminal_yaml import read_terminal
from qcyt.formats.spreadsheets.grids import XLSX_SUFFIXES, read_grids
from qcyt.formats.spreadsheets.sheet import Sheet
from qcyt.problem.cranes import MAX_CRANES
from qcyt.problem.errors import InputError, blaming
from qcyt.problem.instance import Instance
from qcyt.problem.validation import checked_whole
from qcyt.vessel.bay_plan import BayPlan
from qcyt.vessel.discharge import discharge

FileName = str | os.PathLike[str]

_LIMITS = {"json": 1024, "yaml": 20, "tsplib": 200, "baplie": 50, "qcsp": 20}  # megabytes
_PARSERS = {
    "json": parse_instance,
    "yaml": parse_yaml_instance,
    "tsplib": parse_tsplib,
    "qcsp": parse_qcsp,
}
_KINDS = {
    **dict.fromkeys((".edi", ".baplie", ".bpl"), "baplie"),
    **dict.fromkeys((".atsp", ".sop"), "tsplib"),
    **dict.fromkeys((".yaml", ".yml"), "yaml"),
    **dict.fromkeys((".csv", ".tsv", *XLSX_SUFFIXES), "sheet"),
    ".json": "json",
}


def read(
    path: FileName,
    *,
    trucks: int | None = None,
    cranes: int | None = None,
    port: str | None = None,
    bays: str | None = None,
    terminal: FileName | None = None,
    yard: FileName | None = None,
    encoding: str | None = None,
    max_step: int | None = None,
) -> Instance:
    """Reads JSON, YAML, TSPLIB, BAPLIE, CSV, XLSX or a crane benchmark file.

    `trucks`, the whole pool, and `cranes` replace the file's own numbers. `port`, `bays`,
    `terminal` and `yard` are for ships. `encoding` is for text that is not Unicode.
    """
    path = Path(path)
    cranes = None if cranes is None else checked_whole("cranes", cranes, 1, MAX_CRANES)
    max_step = None if max_step is None else checked_whole("max_step", max_step, 1)
    with blaming(path):
        found, sheet = _parse(path, trucks, cranes, encoding)
        given: dict[str, object] = {"port": port, "bays": bays, "terminal": terminal, "yard": yard}
        given |= {"max_step": max_step}
        if isinstance(found, Instance) and (unusable := [key for key in given if given[key]]):
            raise InputError(f"{unusable[0]} applies to bay plans, and this file holds times")
        if isinstance(found, Instance) and cranes:
            found = _with_cranes(found, cranes)
    if isinstance(found, BayPlan):
        profile = read_terminal(Path(terminal) if terminal else None)
        profile = msgspec.structs.replace(profile, max_step=max_step or profile.max_step)
        from_yard = ship_sheets.read_yard(Path(yard), profile, encoding) if yard else {}
        with blaming(path):
            travel = (ship_sheets.travel_times(sheet, profile) if sheet else {}) | from_yard
            found = discharge(found, path.stem, profile, port, bays, travel, cranes or 1)
    return found if trucks is None else found.with_trucks(trucks)


def _with_cranes(instance: Instance, cranes: int) -> Instance:
    if cranes > 1 and instance.position is None:
        way_out = "; give --cranes with the bay plan that it came from" * bool(instance.cells)
        raise InputError(
            f"{cranes} cranes need a position for each container, and this file has none{way_out}"
        )
    return instance.with_cranes(cranes)


def _parse(
    path: Path, trucks: int | None, cranes: int | None, encoding: str | None
) -> tuple[Instance | BayPlan, Sheet | None]:
    named = path.with_suffix("") if path.suffix == ".gz" else path
    kind = _KINDS.get(named.suffix.lower()) or _sniffed_kind(path)
    if kind == "sheet":
        grids = read_grids(path, encoding)
        sheet = Sheet.find(grids, times_sheet.SHAPE, *ship_sheets.SHAPES)
        if "unload" in sheet and "transport" in sheet:
            return times_sheet.times_instance(sheet, grids, named.stem, trucks, cranes), None
        return ship_sheets.bay_plan_of(sheet), sheet
    # These two keep all that matters in ASCII, and EDIFACT's usual character set is Latin-1.
    fallback = "latin-1" if kind in ("baplie", "tsplib") else None
    text = read_text(path, _LIMITS[kind] * MEGABYTE, encoding or fallback)
    if kind == "baplie":
        return parse_baplie(text), None
    return _PARSERS[kind](text, named.name if kind == "tsplib" else named.stem), None


def _sniffed_kind(path: Path) -> str:
    if path.suffix.lower() in (".xls", ".ods", ".numbers"):
        raise InputError(f"{path.suffix} workbooks cannot be read; save it as .xlsx or .csv")
    text = read_text(path, _LIMITS["baplie"] * MEGABYTE, lenient=True)
    if looks_like_edifact(text):
        return "baplie"
    if text.lstrip().startswith("{"):
        return "json"
    if "EDGE_WEIGHT_SECTION" in text:
        return "tsplib"
    if looks_like_qcsp(text):
        return "qcsp"
    if path.suffix.lower() == ".txt":
        return "sheet"
    raise InputError(f"cannot tell what kind of file this is; use one of {', '.join(_KINDS)}")
