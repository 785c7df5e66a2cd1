"""The cranes' work at one port, as an instance."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

from qcyt.problem.errors import InputError
from qcyt.problem.instance import Instance
from qcyt.problem.ranges import parse_ranges
from qcyt.problem.validation import refuse_too_many
from qcyt.vessel import stowage
from qcyt.vessel.bay_plan import BayPlan, Box, plain_number
from qcyt.vessel.cell import Cell
from qcyt.vessel.motion import crane_times, gantry_time
from qcyt.vessel.steps import step_pairs
from qcyt.vessel.terminal import Terminal

_SEPARATION = 8  # in bay numbers: one 40 ft bay stays clear between two cranes


def discharge(
    plan: BayPlan,
    name: str,
    terminal: Terminal,
    port: str | None = None,
    bays: str | None = None,
    travel: Mapping[str, float] | None = None,
    cranes: int = 1,
) -> Instance:
    """The lifts are listed bay by bay. `travel` gives known yard times, by container or cell."""
    port = plan.chosen_port(port)
    aboard, hatch = _one_box_per_cell(plan.boxes, port), stowage.hatches(b.cell for b in plan.boxes)
    share = _hatches_in(bays, hatch)
    wanted = {cell for cell, box in aboard.items() if box.port == port and hatch[cell.bay] in share}
    if not wanted:
        raise InputError(f"no box in bays {bays} is bound for {port}")
    refuse_too_many(len(wanted))
    lifted = sorted(stowage.with_those_above(wanted, aboard))
    pairs = stowage.precedences(lifted, hatch)
    if terminal.max_step:
        pairs += step_pairs(lifted, terminal.max_step, pairs)
    cells = stowage.bay_by_bay(lifted, pairs, hatch)
    ids = _ids([aboard[cell] for cell in cells])

    known = _known_travel(ids, travel or {})
    kinds = {cell: aboard[cell].kind if cell in wanted else "restow" for cell in cells}
    notes = [
        *_assumptions(len(cells), len(known), len(travel or {}), len(cells) - len(wanted)),
        *_crane_notes(cranes, terminal),
        f"Boxes on board, by port: {plan.ports}.",
        *_share_notes(bays, cells),
        *(f"Warning: {text}." for text in (*plan.warnings, *_oddities(plan, cells, hatch))),
    ]
    return Instance(
        name=f"{name} {port}" + (f" bays {bays}" if bays else ""),
        trucks=terminal.trucks * cranes,
        stack=terminal.stack_s,
        transport=[known.get(c, terminal.assumed_travel(kinds[c], ids[c])) for c in cells],
        **crane_times(cells, aboard, hatch, terminal, alone=cranes == 1)._asdict(),
        **_rail_fields(cranes, cells, terminal),
        ids=list(ids.values()),
        precedences=[(ids[upper], ids[lower]) for upper, lower in pairs],
        wait_for_truck=terminal.wait_for_truck,
        cells=[str(cell) for cell in cells],
        restows=[ids[cell] for cell in cells if cell not in wanted],
        notes=notes,
    )


def _rail_fields(cranes: int, cells: Sequence[Cell], terminal: Terminal) -> dict[str, Any]:
    if cranes == 1:
        return {}
    bays, gantry = [cell.bay for cell in cells], gantry_time(terminal)
    return {"cranes": cranes, "position": bays, "gantry": gantry, "separation": _SEPARATION}


def _one_box_per_cell(boxes: Sequence[Box], port: str) -> dict[Cell, Box]:
    """Boxes in the very same cell can only be a bundle, which is one lift."""
    bundles = defaultdict(list)
    for box in boxes:
        bundles[box.cell].append(box)
    return {
        cell: replace(
            max(bundle, key=lambda box: box.port == port),
            number="+".join(dict.fromkeys(box.number for box in bundle if box.number)),
        )
        for cell, bundle in bundles.items()
    }


def _hatches_in(bays: str | None, hatch: Mapping[int, int]) -> set[int]:
    """Shares must not split a hatch, so each goes whole to the range with its 40 ft bay."""
    if bays is None:
        return set(hatch.values())
    share: set[int] = set()
    for part in parse_ranges("bays", bays):
        share.update(part if len(part) > 1 else [hatch.get(part[0], part[0])])
    return share


def _ids(boxes: Sequence[Box]) -> dict[Cell, str]:
    uses = Counter(box.number for box in boxes)
    return {
        box.cell: box.number
        if box.number and uses[box.number] == 1
        else f"{box.number}@{box.cell}".removeprefix("@")
        for box in boxes
    }


def _known_travel(ids: Mapping[Cell, str], travel: Mapping[str, float]) -> dict[Cell, float]:
    names = {cell: (plain_number(name).upper(), str(cell)) for cell, name in ids.items()}
    return {cell: travel[key] for cell, keys in names.items() for key in keys if key in travel}


def _assumptions(lifts: int, known: int, listed: int, restows: int) -> Iterator[str]:
    yield "Times are in seconds. Crane times are assumed, from the cells and the terminal profile."
    if known < lifts:
        which = f"{lifts - known} of {lifts}" if known else "all"
        yield f"Yard travel times are assumed for {which} boxes, by kind of box."
    if listed:
        yield f"Of the {listed} yard travel times given, {known} belong to a lift of this plan."
    if restows:
        yield "Restows are only lifted off; putting them back is not in the plan."


def _crane_notes(cranes: int, terminal: Terminal) -> Iterator[str]:
    if cranes > 1:
        yield (
            "Cranes count from the bow, begin at their first lifts, keep one 40 ft bay clear "
            f"between them, and travel one bay number in {gantry_time(terminal)} s."
        )


def _share_notes(bays: str | None, cells: Sequence[Cell]) -> Iterator[str]:
    if bays is not None:
        first, last = min(cells).bay, max(cells).bay
        yield f"A hatch goes whole with its 40 ft bay, so this share works bays {first} to {last}."


def _oddities(plan: BayPlan, lifted: Sequence[Cell], hatch: Mapping[int, int]) -> Iterator[str]:
    aboard = Counter(box.cell for box in plan.boxes)
    if doubled := [str(cell) for cell, count in aboard.items() if count > 1]:
        yield f"two boxes are in one slot, and count as one bundle, at {_some(doubled)}"
    if overlaps := [f"{one} and {other}" for one, other in stowage.overlapping(aboard)]:
        yield f"two boxes overlap in one slot at {_some(overlaps)}"
    if nowhere := [str(box.cell) for box in plan.boxes if not box.port]:
        yield f"boxes with no discharge port are taken to stay on board, at {_some(nowhere)}"
    opened = {hatch[cell.bay] for cell in lifted if not cell.on_deck}
    staying = [c for c in aboard.keys() - lifted if c.on_deck and hatch[c.bay] in opened]
    if staying:
        bays = _some([str(bay) for bay in sorted({hatch[cell.bay] for cell in staying})], most=30)
        yield (
            f"{len(staying)} boxes stay on deck over an opened hold (bays {bays}). "
            "Hatch covers are not in the file: check that none of these stands on one"
        )


def _some(items: Sequence[str], most: int = 5) -> str:
    more = f" and {len(items) - most} more" if len(items) > most else ""
    return ", ".join(items[:most]) + more
