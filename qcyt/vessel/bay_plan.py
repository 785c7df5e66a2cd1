"""What is on board, and where it is bound."""

from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple
from unicodedata import normalize

from qcyt.problem.errors import some
from qcyt.vessel.cell import Cell

Kind = Literal["dry", "reefer", "dangerous", "oversize", "empty", "restow"]
Move = Literal["", "discharge", "stay", "restow"]  # empty where only the port says

_KINDS_BY_RANK: tuple[Kind, ...] = ("dangerous", "reefer", "oversize", "dry", "empty")


class Overhang(NamedTuple):
    """Metres of cargo beyond the box's sides."""

    port: float = 0
    starboard: float = 0
    fore: float = 0
    aft: float = 0


@dataclass(frozen=True)
class Box:
    """A container, or a piece of break bulk, which lies on whatever else is in its cells."""

    cell: Cell
    number: str = ""
    port: str = ""
    kind: Kind = "dry"
    tonnes: float | None = None
    move: Move = ""
    out_of_gauge: bool = False
    overhang: Overhang = field(default_factory=Overhang)
    blocks: tuple[Cell, ...] = ()  # empty slots that its cargo reaches into
    break_bulk: tuple[Cell, ...] = ()  # all the cells of a piece; none for a container

    def leaves_at(self, ports: Collection[str]) -> bool:
        if not self.port:
            return self.move == "discharge"
        return self.port in ports and self.move in ("", "discharge")


@dataclass(frozen=True)
class BayPlan:
    boxes: list[Box]
    next_port: str = ""
    warnings: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()

    @property
    def counts(self) -> Counter[str]:
        return Counter(box.port for box in self.boxes if box.port)

    @property
    def ports(self) -> str:
        return ", ".join(f"{name} ({count})" for name, count in self.counts.most_common())


def ruling_kind(kinds: Collection[Kind]) -> Kind:
    """The one that decides the yard block, where a box or a bundle is of several."""
    return next((kind for kind in _KINDS_BY_RANK if kind in kinds), "dry")


def plain_number(text: str) -> str:
    """A container number without the spaces that some systems put in it."""
    return "".join(normalize("NFKC", text).split())


def plain_port(text: str) -> str:
    """A port's code, whatever case, spaces and stops it was typed with."""
    return "".join(filter(str.isalnum, normalize("NFKC", text))).upper()


def roro_notes(cells: Sequence[str]) -> tuple[str, ...]:
    note = f"Cargo in ro-ro cells is no crane work, and is left out: {some(cells)}."
    return (note,) * bool(cells)
