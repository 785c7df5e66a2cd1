"""Who lifts and carries what, and when."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import overload

from qcyt.problem.times import Time


@dataclass(frozen=True, slots=True)
class Lift:
    """One container's way from the ship to the yard. Trucks and cranes count from 1."""

    container: str
    truck: int
    start: Time
    ready: Time
    depart: Time
    complete: Time
    crane: int = 1


@dataclass(frozen=True)
class Schedule(Sequence[Lift]):
    """A sequence of lifts. It keeps each crane's order, and a predecessor comes first."""

    lifts: tuple[Lift, ...]

    @property
    def makespan(self) -> Time:
        return max(lift.complete for lift in self.lifts)

    @property
    def order(self) -> list[str]:
        return [lift.container for lift in self.lifts]

    @property
    def assignment(self) -> list[int]:
        """The crane of each entry of `order`."""
        return [lift.crane for lift in self.lifts]

    def __len__(self) -> int:
        return len(self.lifts)

    def __iter__(self) -> Iterator[Lift]:
        return iter(self.lifts)

    @overload
    def __getitem__(self, place: int) -> Lift: ...
    @overload
    def __getitem__(self, place: slice) -> Sequence[Lift]: ...
    def __getitem__(self, place: int | slice) -> Lift | Sequence[Lift]:
        return self.lifts[place]
