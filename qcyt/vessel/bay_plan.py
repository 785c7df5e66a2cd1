"""What is on board, and where it is bound."""

from collections import Counter
from dataclasses import dataclass
from typing import Literal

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
        counts = Counter(box.port for box in self.boxes if box.port)
        if not counts:
            raise InputError("no box has a discharge port")
        port = wanted.strip().upper() if wanted else self.next_port
        if port in counts:
            return port
        if len(counts) == 1 and not wanted:
            return next(iter(counts))
        cause = f"no box is bound for {port}" if wanted else "the file names no usable next port"
        listed = ", ".join(f"{name} ({count})" for name, count in counts.most_common())
        raise InputError(f"{cause}; choose one with --port: {listed}")


def plain_number(text: str) -> str:
    """A container number without the spaces that some systems put in it."""
    return "".join(text.split())
