"""Judges a schedule by the rules alone. It shares no code with the timing kernel."""

import math
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from numbers import Real
from typing import Any

from qcyt.problem.errors import ScheduleError
from qcyt.problem.instance import Instance
from qcyt.problem.schedule import Lift
from qcyt.problem.times import Time

_TIMES = ("start", "ready", "depart", "complete")


def check(instance: Instance, schedule: Iterable[Lift | Mapping[str, Any]]) -> Time:
    """Returns the makespan, or raises a ScheduleError that names the first broken rule.

    Rows are in crane order: a Schedule, or dictionaries as `qcyt solve --json` prints them.
    """
    lifts = [_as_lift(row, number) for number, row in enumerate(schedule, start=1)]
    _check_containers(instance, lifts)
    _check_precedences(instance, lifts)
    _check_times(instance, lifts)
    return max(lift.complete for lift in lifts)


def _as_lift(row: Any, number: int) -> Lift:
    if isinstance(row, Lift):
        return row
    for key in ("container", "truck", *_TIMES):
        if not isinstance(row, Mapping) or key not in row:
            raise ScheduleError("format", f"row {number} has no {key}")
    for key in ("truck", *_TIMES):
        if isinstance(row[key], bool) or not isinstance(row[key], Real):
            raise ScheduleError("format", f"row {number}: {key} {row[key]!r:.40} is not a number")
    return Lift(str(row["container"]), row["truck"], *(row[key] for key in _TIMES))


def _check_containers(instance: Instance, lifts: Sequence[Lift]) -> None:
    uses, known = Counter(lift.container for lift in lifts), set(instance.ids)
    for name, count in uses.items():
        if name not in known:
            raise ScheduleError("containers", f"the instance has no container {name!r}")
        if count > 1:
            raise ScheduleError("containers", f"container {name} is lifted {count} times")
    for name in instance.ids:
        if name not in uses:
            raise ScheduleError("containers", f"container {name} is never lifted")


def _check_precedences(instance: Instance, lifts: Sequence[Lift]) -> None:
    place = {lift.container: k for k, lift in enumerate(lifts)}
    for first, second in instance.precedences:
        if place[first] > place[second]:
            raise ScheduleError("precedence", f"container {second} leaves before {first}")


def _check_times(instance: Instance, lifts: Sequence[Lift]) -> None:
    index = {name: i for i, name in enumerate(instance.ids)}
    unload, transport = instance.unload.tolist(), instance.transport.tolist()
    stack, moves, reposition = (
        _exact(instance.stack),
        instance.first_reposition,
        instance.reposition,
    )
    released = 0
    truck_back: dict[int, int] = {}
    for lift in lifts:
        box = index[lift.container]
        start, ready, depart, complete = (_exact(getattr(lift, key), lift) for key in _TIMES)
        drive, back = _exact(transport[box]), truck_back.get(lift.truck, 0)
        if not 1 <= lift.truck <= instance.trucks or lift.truck % 1:
            raise _broken("fleet", lift, f"takes truck {lift.truck}, of {instance.trucks}")
        if start < (there := released + _exact(moves.item(box))):
            raise _broken("reposition", lift, "is lifted before the crane is there", there)
        if ready != (landed := start + _exact(unload[box])):
            raise _broken("unload", lift, f"is listed as ready at {lift.ready}, not", landed)
        if depart < ready:
            raise _broken("handover", lift, "departs before it is ready", ready)
        if depart < back:
            raise _broken("truck", lift, f"departs before truck {lift.truck} is back", back)
        if instance.wait_for_truck and start < back:
            raise _broken("safety", lift, f"is lifted before truck {lift.truck} is back", back)
        if complete != (stacked := depart + drive + stack):
            raise _broken("transport", lift, f"is listed as done at {lift.complete}, not", stacked)
        truck_back[lift.truck] = complete + drive
        released, moves = depart, reposition[box]


def _exact(time: Time, lift: Lift | None = None) -> int:
    """Thousandths, forgiving only the noise of floating-point sums."""
    scaled = time * 1000
    if isinstance(scaled, int):
        return scaled
    if lift and not (math.isfinite(scaled) and _is_whole(scaled)):
        raise _broken("format", lift, f"has the time {time}; times have at most three decimals")
    return round(scaled)


def _is_whole(number: float) -> bool:
    return math.isclose(number, round(number), rel_tol=1e-15, abs_tol=1e-3)


def _broken(rule: str, lift: Lift, what: str, thousandths: int | None = None) -> ScheduleError:
    when = "" if thousandths is None else f" at {thousandths / 1000:.15g}"
    return ScheduleError(rule, f"container {lift.container} {what}{when}")
