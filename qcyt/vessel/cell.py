"""A slot on a ship."""

import re
from typing import NamedTuple

from qcyt.problem.errors import InputError

_LOWEST_DECK_TIER = 50  # holds end below 30, and decks begin at 70 or so
MAX_BAY, MAX_ROW = 199, 49

Column = tuple[int, int]  # an odd bay and a row, from the floor of the hold to the sky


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
        cell = cls.of(text)
        if not (1 <= cell.bay <= MAX_BAY and cell.row <= MAX_ROW and cell.tier):
            where = f"bay {cell.bay}, row {cell.row}, tier {cell.tier}"
            raise InputError(f"the cell {text} is impossible: no ship has {where}")
        return cell

    @classmethod
    def of(cls, digits: str) -> "Cell":
        """From digits that have been checked, such as an instance's."""
        return cls(int(digits[:-4]), int(digits[-4:-2]), int(digits[-2:]))

    @property
    def on_deck(self) -> bool:
        return self.tier >= _LOWEST_DECK_TIER

    @property
    def halves(self) -> tuple[int, ...]:
        return (self.bay,) if self.bay % 2 else (self.bay - 1, self.bay + 1)

    @property
    def columns(self) -> list[Column]:
        return [(half, self.row) for half in self.halves]

    @property
    def to_starboard(self) -> int:
        """Rows from the centre line: odd rows lie to starboard, and even rows to port."""
        return (self.row + 1) // 2 if self.row % 2 else -self.row // 2

    def beside(self, side: int, has_centre_row: bool) -> "Cell":
        """The next cell to starboard if `side` is 1, and to port if it is -1."""
        place = self.to_starboard + side
        place = place if place or has_centre_row else side
        return self._replace(row=2 * place - 1 if place > 0 else -2 * place)

    def __str__(self) -> str:
        return f"{self.bay:03}{self.row:02}{self.tier:02}"


def is_roro(cell: str) -> bool:
    """A ro-ro cell has a deck before its bay, row and tier. Its cargo is driven off."""
    return bool(re.fullmatch("[0-9]{9}", cell))
