"""The figures by which a planner judges a schedule."""

from itertools import pairwise
from typing import Any

import numpy as np

from qcyt.formats.plans.work_list import work_rows
from qcyt.problem.evaluation import indices_of
from qcyt.problem.gaps import saving
from qcyt.problem.instance import Instance
from qcyt.problem.internals import ticks_of, time_in_units
from qcyt.problem.orders import listed_order
from qcyt.problem.schedule import Schedule
from qcyt.problem.timing import makespan_of
from qcyt.runner.result import Result

_NEARLY_IDLE = 0.02  # a side that waits for less than this share of the time sets the pace


def answer_of(instance: Instance, result: Result) -> dict[str, Any]:
    """What `qcyt solve --json` prints."""
    keys = ("status", "makespan", "lower_bound", "gap", "seconds", "error", "details")
    return {key: getattr(result, key) for key in keys} | {
        "notes": list(instance.notes),
        "summary": measures(instance, result.schedule) if result.schedule else None,
        "schedule": work_rows(instance, result.schedule) if result.schedule else [],
    }


def measures(instance: Instance, schedule: Schedule) -> dict[str, Any]:
    """Only a ship's times are known to be seconds, so only ships have moves an hour."""
    order, makespan = indices_of(instance, schedule.order), schedule.makespan
    moving = instance.first_reposition[order[0]] + instance.reposition[order[:-1], order[1:]].sum()
    waiting = round(float(schedule[-1].depart - moving - instance.unload.sum()), 3)
    drives = instance.transport[order]
    last_drives = {lift.truck: drive for lift, drive in zip(schedule, drives, strict=True)}
    driving = (2 * drives + instance.stack).sum() - sum(last_drives.values())
    below = instance.unload.sum() * instance.wait_for_truck
    truck_use = float(driving + below) / instance.trucks / makespan if makespan else 0.0
    listed = time_in_units(
        instance, makespan_of(ticks_of(instance), listed_order(ticks_of(instance)))
    )
    figures = {
        "crane_waiting": abs(waiting),
        "truck_use": truck_use,
        "bottleneck": _bottleneck(waiting / makespan if makespan else 0.0, truck_use),
        "listed_makespan": listed,
        "saving": float(saving(listed, makespan)),
    }
    if instance.cells:
        bays = np.array([cell[:3] for cell in instance.cells])[order]
        figures["bay_changes"] = sum(1 for one, other in pairwise(bays) if one != other)
        figures["moves_per_hour"] = 3600 * len(order) / makespan if makespan else None
    return figures


def summary_lines(
    instance: Instance, result: Result, facts: dict[str, Any]
) -> list[tuple[str, str]]:
    """`facts` are the `measures` of the result's schedule."""
    assert result.schedule and result.gap is not None
    makespan = result.schedule.makespan
    restows = f" (restows: {len(instance.restows)})" if instance.restows else ""
    proof = "proven optimal" if result.status == "optimal" else f"certified gap {_up(result.gap)}"
    plain = "working bay by bay and tier by tier" if instance.cells else "the listed order"
    waited = facts["crane_waiting"] / makespan if makespan else 0
    lines = {
        "Work": f"{_many(instance.containers, 'lift')}{restows}, {_many(instance.trucks, 'truck')}",
        "Finish": f"{duration(instance, makespan)}, {proof}",
        "Lower bound": duration(instance, result.lower_bound),
        "Moves an hour": facts.get("moves_per_hour") and f"{facts['moves_per_hour']:.1f}",
        "Bay changes": str(facts.get("bay_changes", "")),
        "Crane waiting": f"{duration(instance, facts['crane_waiting'])} ({waited:.1%})",
        "Truck use": f"{facts['truck_use']:.1%}",
        "Bottleneck": facts["bottleneck"],
        "Saving": f"{facts['saving']:.1%} against {plain} "
        f"({duration(instance, facts['listed_makespan'])})",
    }
    return [(label, text) for label, text in lines.items() if text]


def duration(instance: Instance, time: float) -> str:
    if not instance.cells:
        return f"{time:,.3f}".rstrip("0").rstrip(".")
    minutes, seconds = divmod(round(time), 60)
    return f"{minutes // 60}:{minutes % 60:02}:{seconds:02}"


def _many(count: int, thing: str) -> str:
    return f"{count:,} {thing}{'s' * (count != 1)}"


def _bottleneck(crane_waiting: float, truck_use: float) -> str:
    if crane_waiting > _NEARLY_IDLE:
        return "trucks"
    return "both" if truck_use > 1 - 2.5 * _NEARLY_IDLE else "crane"


def _up(share: float) -> str:
    """Rounded up, as it is a guarantee."""
    return f"{np.ceil(share * 1e4 - 1e-9) / 100:.2f}%"
