"""A slot on a ship."""

import re
from typing import NamedTuple

from qcyt.problem.errors import InputError

_LOWEST_DECK_TIER = 50  # holds end below 30, and decks begin at 70 or so
_MAX_BAY, _MAX_ROW = 199, 49

Stack = tuple[int, int, bool]  # an odd bay, a row, and whether on deck


class Cell(NamedTuple):
    """Odd bays hold 20 ft boxes. An even bay holds a 40 ft box across both odd neighbours."""

    bay: int
    row: int
    tier: int

    @classmethod
    def parse(cls, text: str) -> "Cell":
        """From BBBRRTT or BBRRTT."""
        if not re.fullmatch("[0-9]{6,7}", text):
            raise InputError(f"the cell {text!r:.30} is not 6 or 7 digits (bay, row, tier)")
        cell = cls(int(text[:-4]), int(text[-4:-2]), int(text[-2:]))
        if not (1 <= cell.bay <= _MAX_BAY and cell.row <= _MAX_ROW and cell.tier):
            where = f"bay {cell.bay}, row {cell.row}, tier {cell.tier}"
            raise InputError(f"the cell {text} is impossible: no ship has {where}")
        return cell

    @property
    def on_deck(self) -> bool:
        return self.tier >= _LOWEST_DECK_TIER

    @property
    def halves(self) -> tuple[int, ...]:
        return (self.bay,) if self.bay % 2 else (self.bay - 1, self.bay + 1)

    @property
    def stacks(self) -> list[Stack]:
        return [(half, self.row, self.on_deck) for half in self.halves]

    @property
    def to_starboard(self) -> int:
        """Rows from the centre line: odd rows lie to starboard, and even rows to port."""
        return (self.row + 1) // 2 if self.row % 2 else -self.row // 2

    def __str__(self) -> str:
        return f"{self.bay:03}{self.row:02}{self.tier:02}"
