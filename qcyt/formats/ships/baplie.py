"""BAPLIE bay plans, SMDG versions 1.5, 2.x and 3.1."""

import re
from collections.abc import Sequence

from qcyt.formats.ships.baplie_cargo import cargo_of
from qcyt.formats.ships.baplie_slots import place_in
from qcyt.formats.ships.edifact import Segment, segments
from qcyt.problem.errors import InputError
from qcyt.vessel.bay_plan import BayPlan, roro_notes
from qcyt.vessel.cell import is_roro

_CELL, _NEXT_PORT = "147", "61"
_RORO_AGENCY = "87"
_SWALLOWED = re.compile("(LOC\0(147|11|12)|EQD\0(CN|BB)|DGS\0IMD|(DIM|TMP)\0[0-9]+)\0")


def parse_baplie(text: str) -> BayPlan:
    found, repairs = segments(text)
    message, warnings = _only_message(found)
    groups: list[list[Segment]] = [[]]
    for segment in message:
        if segment.tag == "LOC" and segment.value(1) == _CELL:
            groups.append([])
        groups[-1].append(segment)
    header, *slots = groups
    if strays := [segment for segment in header if segment.tag == "EQD"]:
        raise InputError(f"segment {strays[0].number}: a box comes before any cell (LOC+147)")
    driven = [slot[0].value(2) for slot in slots if _is_roro(slot[0])]
    boxes = cargo_of([slot for slot in slots if not _is_roro(slot[0])])
    if not boxes:
        raise InputError("the bay plan holds no boxes" + " but in ro-ro cells" * bool(driven))
    return BayPlan(boxes, place_in(header, _NEXT_PORT), (*repairs, *warnings), roro_notes(driven))


def _is_roro(location: Segment) -> bool:
    cell = location.value(2)
    return is_roro(cell) or (location.value(2, 2) == _RORO_AGENCY and len(cell) > 7)


def _only_message(found: Sequence[Segment]) -> tuple[Sequence[Segment], list[str]]:
    tags = [segment.tag for segment in found]
    if "UNH" in tags and (kind := found[tags.index("UNH")].value(2)) != "BAPLIE":
        where = f"segment {tags.index('UNH') + 1} (UNH)"
        raise InputError(f"{where}: this is a {kind or 'nameless'} message, not a BAPLIE bay plan")
    if tags.count("UNH") > 1:
        raise InputError(f"the file holds {tags.count('UNH')} messages; give one bay plan a file")
    if "UNT" not in tags:
        _refuse_run_on(found, re.compile("UNT\0[0-9]+\0"))
        raise InputError(f"truncated: the file ends at segment {len(found)}, with no closing UNT")
    if "UNH" not in tags[: tags.index("UNT")]:
        _refuse_run_on(found, re.compile("UNH\0[^\0]*\0BAPLIE"))
        raise InputError("the message has no header (UNH)")
    message = found[tags.index("UNH") : tags.index("UNT") + 1]
    _refuse_run_on(message, _SWALLOWED)
    warnings = []
    if (stated := message[-1].value(1)).lstrip("0") != str(len(message)):
        warnings.append(f"UNT counts {stated:.12} segments, but the message has {len(message)}")
    if "UNB" in tags and "UNZ" not in tags:
        warnings.append("the message is whole, but the file's closing UNZ is missing")
    return message, warnings


def _refuse_run_on(found: Sequence[Segment], opening: re.Pattern[str]) -> None:
    """A segment without its end mark swallows the next, and with it perhaps a whole box."""
    for segment in found:
        if inside := opening.search("\0".join(segment.elements), 1):
            raise InputError(
                f"segment {segment.number} runs on into the next ({inside[0][:3]}); "
                "put its end mark back, which is usually an apostrophe"
            )
