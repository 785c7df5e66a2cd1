"""Someone's own plan beside ours: the paper's Table 6 on their data."""

from typing import Any

from qcyt.planning.summary import measures
from qcyt.problem.checker import check
from qcyt.problem.evaluation import indices_of, schedule_of
from qcyt.problem.gaps import certified_gap, saving
from qcyt.problem.instance import Instance
from qcyt.problem.schedule import Lift, Schedule
from qcyt.runner.result import Result


def their_schedule(instance: Instance, rows: list[dict[str, Any]]) -> Schedule:
    """An order gets its best times; a timed plan stands as given. Raises ScheduleError."""
    if "truck" in rows[0]:
        check(instance, rows)
        return Schedule(tuple(Lift(**{key: row[key] for key in Lift.__slots__}) for row in rows))
    schedule = schedule_of(instance, indices_of(instance, [row["container"] for row in rows]))
    check(instance, schedule)
    return schedule


def comparison(instance: Instance, theirs: Schedule, result: Result) -> dict[str, Any]:
    """If their order beats the solver's, ours is their order with its best times."""
    retimed = schedule_of(instance, indices_of(instance, theirs.order))
    ours = min(result.schedule or retimed, retimed, key=lambda schedule: schedule.makespan)

    def figures(schedule: Schedule) -> dict[str, Any]:
        gap = float(certified_gap(schedule.makespan, result.lower_bound))
        about = measures(instance, schedule)
        del about["saving"], about["listed_makespan"]
        return {"makespan": schedule.makespan, "gap": gap} | about

    return {
        "valid": True,
        "plan": figures(theirs),
        "qcyt": figures(ours),
        "lower_bound": result.lower_bound,
        "saving": float(saving(theirs.makespan, ours.makespan)),
        "notes": list(instance.notes),
    }
