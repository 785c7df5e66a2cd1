"""What came of one solver on one instance."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

from qcyt.problem.gaps import certified_gap
from qcyt.problem.notebook import html_table
from qcyt.problem.schedule import Schedule
from qcyt.problem.times import Time

Status = Literal[
    "optimal",
    "feasible",
    "timeout",
    "out_of_memory",
    "crashed",
    "invalid",
    "too_large",
    "unsupported",
]
REFUSALS = ("too_large", "unsupported")  # the statuses of a run that was not attempted


class TracePoint(NamedTuple):
    seconds: float
    makespan: Time | None
    lower_bound: Time


@dataclass(frozen=True, kw_only=True)
class Result:
    """A checked schedule, if there is one, and a bound on how much better any other can be.

    `hit_limit` says that the clock, not the method, ended the run. `trace` has a point for each
    improvement, and `details` holds the solver's own figures. `output` is what it printed, if it
    ran in another process.
    """

    status: Status
    schedule: Schedule | None = field(repr=False)
    lower_bound: Time
    seconds: float
    cpu_seconds: float
    hit_limit: bool = False
    error: str | None = None
    trace: tuple[TracePoint, ...] = field(default=(), repr=False)
    details: Mapping[str, Any] = field(default_factory=dict)
    output: str = field(default="", repr=False)

    @property
    def makespan(self) -> Time | None:
        return self.schedule.makespan if self.schedule else None

    @property
    def gap(self) -> float | None:
        """The share of the makespan that the bound leaves unproven, from 0 to 1."""
        return float(certified_gap(self.makespan, self.lower_bound)) if self.schedule else None

    def _repr_html_(self) -> str:
        gap = None if self.gap is None else f"{self.gap:.2%}"
        facts: dict[str, Any] = {"status": self.status, "makespan": self.makespan}
        facts |= {"lower bound": self.lower_bound, "gap": gap, "seconds": f"{self.seconds:.3g}"}
        facts |= {"error": self.error, **self.details}
        known = {name: value for name, value in facts.items() if value is not None}
        return html_table(list(known), [list(known.values())])
