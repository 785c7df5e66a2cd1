"""What is on board, and where it is bound."""

from collections import Counter
from dataclasses import dataclass
from typing import Literal
from unicodedata import normalize

from qcyt.problem.errors import InputError
from qcyt.vessel.cell import Cell

Kind = Literal["dry", "reefer", "dangerous", "oversize", "empty", "restow"]


@dataclass(frozen=True)
class Box:
    cell: Cell
    number: str = ""
    port: str = ""
    kind: Kind = "dry"


@dataclass(frozen=True)
class BayPlan:
    boxes: list[Box]
    next_port: str = ""
    warnings: tuple[str, ...] = ()

    def chosen_port(self, wanted: str | None) -> str:
        """The wanted port, or else the next or only one, provided that boxes are bound for it."""
        counts = self._counts
        if not counts:
            raise InputError("no box has a discharge port")
        port = plain_port(wanted) if wanted else self.next_port
        if port in counts:
            return port
        if len(counts) == 1 and not wanted:
            return next(iter(counts))
        cause = f"no box is bound for {port}" if wanted else "the file names no usable next port"
        raise InputError(f"{cause}; choose one with --port: {self.ports}")

    @property
    def ports(self) -> str:
        return ", ".join(f"{name} ({count})" for name, count in self._counts.most_common())

    @property
    def _counts(self) -> Counter[str]:
        return Counter(box.port for box in self.boxes if box.port)


def plain_number(text: str) -> str:
    """A container number without the spaces that some systems put in it."""
    return "".join(normalize("NFKC", text).split())


def plain_port(text: str) -> str:
    """A port's code, whatever case, spaces and stops it was typed with."""
    return "".join(filter(str.isalnum, normalize("NFKC", text))).upper()
