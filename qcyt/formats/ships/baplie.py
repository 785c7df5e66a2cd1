"""BAPLIE bay plans, SMDG versions 1.5, 2.x and 3.1."""

from collections.abc import Iterator, Sequence

from qcyt.formats.ships.edifact import Segment, segments
from qcyt.problem.errors import InputError, blaming
from qcyt.vessel.bay_plan import BayPlan, Box, Kind, plain_number, plain_port
from qcyt.vessel.cell import Cell

_CELL, _NEXT_PORT = "147", "61"
_DISCHARGE_PORTS = ("11", "12")  # version 1.5 uses 12
_EMPTY = "4"
_KIND_BY_TAG: dict[str, Kind] = {"DGS": "dangerous", "TMP": "reefer", "DIM": "oversize"}


def parse_baplie(text: str) -> BayPlan:
    message, warnings = _only_message(segments(text))
    groups: list[list[Segment]] = [[]]
    for segment in message:
        if segment.tag == "LOC" and segment.value(1) == _CELL:
            groups.append([])
        groups[-1].append(segment)
    header, *slots = groups
    if strays := [segment for segment in header if segment.tag == "EQD"]:
        raise InputError(f"segment {strays[0].number}: a box comes before any cell (LOC+147)")
    boxes = [box for slot in slots for box in _boxes(slot)]
    if not boxes:
        raise InputError("the bay plan holds no boxes")
    return BayPlan(boxes, _place(header, _NEXT_PORT), tuple(warnings))


def _only_message(found: Sequence[Segment]) -> tuple[Sequence[Segment], list[str]]:
    tags = [segment.tag for segment in found]
    if "UNH" in tags and (kind := found[tags.index("UNH")].value(2)) != "BAPLIE":
        where = f"segment {tags.index('UNH') + 1} (UNH)"
        raise InputError(f"{where}: this is a {kind or 'nameless'} message, not a BAPLIE bay plan")
    if tags.count("UNH") > 1:
        raise InputError(f"the file holds {tags.count('UNH')} messages; give one bay plan a file")
    if "UNT" not in tags:
        raise InputError(f"truncated: the file ends at segment {len(found)}, with no closing UNT")
    if "UNH" not in tags[: tags.index("UNT")]:
        raise InputError("the message has no header (UNH)")
    message = found[tags.index("UNH") : tags.index("UNT") + 1]
    warnings = []
    if (stated := message[-1].value(1)).lstrip("0") != str(len(message)):
        warnings.append(f"UNT counts {stated:.12} segments, but the message has {len(message)}")
    if "UNB" in tags and "UNZ" not in tags:
        warnings.append("the message is whole, but the file's closing UNZ is missing")
    return message, warnings


def _boxes(slot: Sequence[Segment]) -> Iterator[Box]:
    """None for a slot that is only blocked by its neighbour's cargo."""
    equipment = [segment for segment in slot if segment.tag == "EQD"]
    port = _place(slot, *_DISCHARGE_PORTS)
    if not equipment and not port:
        return
    numbers = [plain_number(segment.value(2)) for segment in equipment] or [""]
    with blaming(f"segment {slot[0].number} (LOC+147)"):
        if not (position := slot[0].value(2)):
            box = f"box {numbers[0]}" if numbers[0] else "a box"
            raise InputError(f"{box} has no cell position, so this list cannot be planned")
        cell = Cell.parse(position)
    tags = {segment.tag for segment in slot}
    plain: Kind = "empty" if equipment and equipment[0].value(6) == _EMPTY else "dry"
    kind = next((kind for tag, kind in _KIND_BY_TAG.items() if tag in tags), plain)
    for number in numbers:
        yield Box(cell, number, port, kind)


def _place(group: Sequence[Segment], *qualifiers: str) -> str:
    places = {s.value(1): plain_port(s.value(2)) for s in reversed(group) if s.tag == "LOC"}
    return next(filter(None, map(places.get, qualifiers)), "")
