"""What stands on what, and which boxes share a hatch."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import groupby, pairwise, product
from math import inf

from qcyt.vessel.cell import Cell, Column
from qcyt.vessel.loads import Load

Pair = tuple[Load, Load]  # the first must leave before the second


def hatches(cells: Iterable[Cell]) -> dict[int, int]:
    """For each bay, the 40 ft bay that names its hatch.

    Bays 1-3, 5-7 and so on share a hatch, unless the ship's 40 ft boxes show otherwise.
    """
    bays = {cell.bay for cell in cells}
    hatch: dict[int, int] = {}
    for bay in sorted(bay for bay in bays if bay % 2 == 0):
        hatch[bay - 1] = hatch[bay] = hatch[bay + 1] = hatch.get(bay - 1, bay)
    claimed = set(hatch)
    for bay in bays - claimed:
        usual = bay // 4 * 4 + 2
        hatch[bay] = bay if claimed & {usual - 1, usual + 1} else usual
        hatch.setdefault(hatch[bay], hatch[bay])  # where its twins are lifted
    return hatch


def overlapping(loads: Iterable[Load]) -> list[tuple[Cell, Cell]]:
    slots = (slot for tiers in _tiers_by_stack(loads) for slot in tiers)
    return sorted({(slot[0].cell, slot[1].cell) for slot in slots if len(slot) > 1})


def with_those_above(wanted: Iterable[Load], aboard: Iterable[Load]) -> set[Load]:
    """All that is in the way up, through the hatch cover too."""
    lifted = set(wanted)
    lowest: dict[Column, float] = {}  # of the lifted loads that stand in a column
    lowest_reaching: dict[Column, float] = {}  # of those that stand in it or hang into it
    for load in sorted(aboard, key=lambda load: load.height):
        under = [lowest_reaching.get(column, inf) for column in load.columns]
        under += [lowest.get(column, inf) for column in load.overhang]
        if load in lifted or min(under) < load.height:
            lifted.add(load)
            for column in load.columns:
                lowest.setdefault(column, load.height)
            for column in load.columns | load.overhang:
                lowest_reaching.setdefault(column, load.height)
    return lifted


def precedences(lifted: Sequence[Load], hatch: Mapping[int, int]) -> set[Pair]:
    """Upper before lower, and under each hatch the deck's lowest before the hold's highest."""
    by_hatch = defaultdict(list)
    for load in lifted:
        for name in {hatch[cell.bay] for cell in load.cells}:
            by_hatch[name].append(load)
    pairs = set(_overhanging(lifted))
    for loads in by_hatch.values():
        stacked = set(_standing_on(loads))
        uppers, lowers = {upper for upper, _ in stacked}, {lower for _, lower in stacked}
        bottoms = [load for load in loads if load.cell.on_deck and load not in uppers]
        tops = [load for load in loads if not load.cell.on_deck and load not in lowers]
        pairs.update(stacked, product(bottoms, tops))
    return pairs


def bay_by_bay(
    lifted: Iterable[Load], pairs: Iterable[Pair], hatch: Mapping[int, int]
) -> list[Load]:
    """The plain way to work a ship: hatch by hatch from the bow, and tier by tier from the top.

    The crane stays in a bay for as long as that has a free box.
    """
    above = defaultdict(set)
    for upper, lower in pairs:
        above[lower].add(upper)
    order: dict[Load, None] = {}

    def rank(load: Load) -> tuple[float, ...]:
        return hatch[load.cell.bay], -load.height, load.cell.bay, load.cell.to_starboard

    def lift(load: Load) -> None:
        """Cargo that spans two hatches may bring the next one's boxes forward."""
        for upper in sorted((upper for upper in above[load] if upper not in order), key=rank):
            lift(upper)
        order.setdefault(load)

    ranked = sorted(lifted, key=rank)
    for _, loads in groupby(ranked, key=lambda load: (hatch[load.cell.bay], load.cell.on_deck)):
        left = dict.fromkeys(loads)
        while left:
            bay = next(iter(left)).cell.bay
            for load in [load for load in left if load.cell.bay == bay]:
                if left.keys().isdisjoint(above[load]):
                    lift(load)
                    del left[load]
    return list(order)


def _standing_on(loads: Iterable[Load]) -> Iterator[Pair]:
    """Each load with the next ones below it, across 20 and 40 ft overlaps."""
    for tiers in _tiers_by_stack(loads):
        for lower, upper in pairwise(tiers):
            yield from product(upper, lower)


def _overhanging(loads: Sequence[Load]) -> Iterator[Pair]:
    """Each overhang with the nearest loads above and below it."""
    standing = defaultdict(list)
    for load in loads:
        for column in load.columns:
            standing[column].append(load)
    for load in loads:
        for others in (standing[column] for column in load.overhang):
            below = max((o.height for o in others if o.height < load.height), default=None)
            above = min((o.height for o in others if o.height > load.height), default=None)
            yield from ((load, other) for other in others if other.height == below)
            yield from ((other, load) for other in others if other.height == above)


def _tiers_by_stack(loads: Iterable[Load]) -> Iterator[list[list[Load]]]:
    stacks = defaultdict(list)
    for load in sorted(loads, key=lambda load: (load.height, load.cell)):
        for column in load.columns:
            stacks[column, load.cell.on_deck].append(load)
    for members in stacks.values():
        yield [list(slot) for _, slot in groupby(members, key=lambda load: load.height)]
