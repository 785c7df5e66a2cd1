"""The rule against digging between standing deck stacks, as precedences."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from qcyt.vessel.loads import Load
from qcyt.vessel.stowage import Pair


def step_pairs(lifted: Iterable[Load], max_step: int, known: Iterable[Pair]) -> set[Pair]:
    """The fewest pairs that, with the `known` ones, keep every step within `max_step` tiers."""
    deck = sorted((load for load in lifted if load.cell.on_deck), key=lambda load: -load.height)
    needed, before = defaultdict(set), defaultdict(set)
    for upper, lower in _too_high(deck, max_step):
        needed[lower].add(upper)
    for upper, lower in known:
        before[lower].add(upper)
    pairs: set[Pair] = set()
    earlier: dict[Load, set[Load]] = {}
    for load in deck:
        direct = before[load] | needed[load]
        implied = before[load].union(*(earlier[upper] for upper in direct))
        pairs.update((upper, load) for upper in needed[load] - implied)
        earlier[load] = implied | direct
    return pairs


def _too_high(deck: Sequence[Load], max_step: int) -> Iterator[Pair]:
    """A lift leaves its stack one tier lower, so boxes `max_step` above it must have gone."""
    stacks = defaultdict(list)
    for load in deck:
        for place in {(half, cell.to_starboard) for cell in load.cells for half in cell.halves}:
            stacks[place].append(load)
    for (half, row), loads in stacks.items():
        for side in (-1, 1):
            # Many ships have no row 00, and then rows 01 and 02 are neighbours.
            beside = stacks.get((half, row + side)) or (row == -side and stacks.get((half, side)))
            for load in loads:
                limit = int(load.height) + 2 * max_step  # tiers are numbered in twos
                yield from ((other, load) for other in beside or () if other.height >= limit)
