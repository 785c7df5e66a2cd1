"""What stands on what, and which boxes share a hatch."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby, pairwise, product

from qcyt.vessel.cell import Cell, Stack

Pair = tuple[Cell, Cell]  # the first must leave before the second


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
    return hatch


def standing_on(cells: Iterable[Cell]) -> Iterator[Pair]:
    """Each cell with the next occupied ones below it, across 20 and 40 ft overlaps."""
    for tiers in _tiers_by_stack(cells):
        for lower, upper in pairwise(tiers):
            yield from product(upper, lower)


def overlapping(cells: Iterable[Cell]) -> list[Pair]:
    slots = (slot for tiers in _tiers_by_stack(cells) for slot in tiers)
    return sorted({(slot[0], slot[1]) for slot in slots if len(slot) > 1})


def with_those_above(wanted: Iterable[Cell], aboard: Iterable[Cell]) -> set[Cell]:
    """Through the hatch cover too."""
    lifted = set(wanted)
    lowest: dict[tuple[int, int], int] = {}
    for cell in sorted(aboard, key=lambda cell: cell.tier):
        columns = [(half, cell.row) for half in cell.halves]
        if cell in lifted or any(lowest.get(c, cell.tier) < cell.tier for c in columns):
            lifted.add(cell)
            for column in columns:
                lowest.setdefault(column, cell.tier)
    return lifted


def precedences(lifted: Sequence[Cell], hatch: dict[int, int]) -> list[Pair]:
    """Upper before lower, and under each hatch the deck's lowest before the hold's highest."""
    pairs = set(standing_on(lifted))
    uppers, lowers = {upper for upper, _ in pairs}, {lower for _, lower in pairs}
    bottoms = [cell for cell in lifted if cell.on_deck and cell not in uppers]
    tops = [cell for cell in lifted if not cell.on_deck and cell not in lowers]
    pairs.update((b, t) for b, t in product(bottoms, tops) if hatch[b.bay] == hatch[t.bay])
    return sorted(pairs)


def bay_by_bay(lifted: Iterable[Cell], pairs: Iterable[Pair], hatch: dict[int, int]) -> list[Cell]:
    """The plain way to work a ship: hatch by hatch from the bow, and tier by tier from the top.

    The crane stays in a bay for as long as that has a free box.
    """
    above = defaultdict(set)
    for upper, lower in pairs:
        above[lower].add(upper)
    order: list[Cell] = []
    ranked = sorted(
        lifted, key=lambda cell: (hatch[cell.bay], -cell.tier, cell.bay, cell.to_starboard)
    )
    for _, cells in groupby(ranked, key=lambda cell: (hatch[cell.bay], cell.on_deck)):
        left = dict.fromkeys(cells)
        while left:
            bay = next(iter(left)).bay
            for cell in [cell for cell in left if cell.bay == bay]:
                if left.keys().isdisjoint(above[cell]):
                    order.append(cell)
                    del left[cell]
    return order


def _tiers_by_stack(cells: Iterable[Cell]) -> Iterator[list[list[Cell]]]:
    stacks: dict[Stack, list[Cell]] = defaultdict(list)
    for cell in sorted(cells, key=lambda cell: (cell.tier, cell)):
        for stack in cell.stacks:
            stacks[stack].append(cell)
    for members in stacks.values():
        yield [list(slot) for _, slot in groupby(members, key=lambda cell: cell.tier)]
