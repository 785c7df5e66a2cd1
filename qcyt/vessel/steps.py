"""The rule against digging between standing deck stacks, as precedences."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator

from qcyt.vessel.cell import Cell
from qcyt.vessel.stowage import Pair


def step_pairs(lifted: Collection[Cell], max_step: int, known: Iterable[Pair]) -> list[Pair]:
    """The fewest pairs that, with the `known` ones, keep every step within `max_step` tiers."""
    needed, before = defaultdict(set), defaultdict(set)
    for upper, lower in _too_high(lifted, max_step):
        needed[lower].add(upper)
    for upper, lower in known:
        before[lower].add(upper)
    pairs: list[Pair] = []
    earlier: dict[Cell, set[Cell]] = {}
    for cell in sorted((cell for cell in lifted if cell.on_deck), key=lambda cell: -cell.tier):
        direct = before[cell] | needed[cell]
        implied = before[cell].union(*(earlier[upper] for upper in direct))
        pairs += [(upper, cell) for upper in needed[cell] - implied]
        earlier[cell] = implied | direct
    return sorted(pairs)


def _too_high(lifted: Iterable[Cell], max_step: int) -> Iterator[Pair]:
    """A lift leaves its stack one tier lower, so boxes `max_step` above it must have gone."""
    stacks = defaultdict(list)
    for cell in lifted:
        for half in cell.halves if cell.on_deck else ():
            stacks[half, cell.to_starboard].append(cell)
    for (half, row), cells in stacks.items():
        for side in (-1, 1):
            # Many ships have no row 00, and then rows 01 and 02 are neighbours.
            beside = stacks.get((half, row + side)) or (row == -side and stacks.get((half, side)))
            for cell in cells:
                yield from ((c, cell) for c in beside or () if c.tier >= cell.tier + 2 * max_step)
