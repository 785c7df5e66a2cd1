"""Cranes and trucks over time, as in the paper's Figures 5 and 6."""

import math
from collections import Counter, defaultdict

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from qcyt.formats.files.safe_text import printable
from qcyt.planning.crane_work import cycles_by_crane, needs_trucks
from qcyt.problem.instance import Instance
from qcyt.problem.schedule import Schedule

_COLOURS = {
    "gantry": "#222222",
    "reposition": "#9fc9e8",
    "unload": "#0b5a94",
    "waits for a truck": "#d55e00",
    "waits for a crane": "#d9a3c9",
    "to the yard": "#1b7f5f",
    "stack": "#f0d442",
    "drive back": "#b5dccd",
}
_LIFTS_PER_STRIP = 85
_MAX_STRIPS = 36
_MAX_TRUCK_LANES = 16
_MAX_LANES = _MAX_STRIPS * (1 + _MAX_TRUCK_LANES)  # in all strips together
_MAX_LABELLED = 40

Bar = tuple[float, float, int]  # from, to, lane


def gantt(instance: Instance, schedule: Schedule, title: str = "") -> Figure:
    """A long plan wraps into strips, like lines of text, so that each lift stays visible."""
    used = int(max(lift.truck for lift in schedule)) * needs_trucks(instance)
    trucks, cranes = min(used, _MAX_TRUCK_LANES), instance.cranes
    lanes = ["Crane"] if cranes == 1 else [f"Crane {k}" for k in range(1, cranes + 1)]
    lanes += [f"Truck {k}" for k in range(1, trucks + 1)]
    busiest = max(Counter(schedule.assignment).values())
    strips = min(math.ceil(busiest / _LIFTS_PER_STRIP), _MAX_STRIPS, _MAX_LANES // len(lanes))
    in_hours = bool(instance.cells) and schedule.makespan > 7200
    unit, unit_name = (
        (3600, "hours") if in_hours else (60, "minutes") if instance.cells else (1, "time")
    )
    lane = 0.34 if strips == 1 else 0.14
    figure = Figure(
        figsize=(
            9 if len(schedule) <= _MAX_LABELLED else 12,
            1.1 + strips * (lane * len(lanes) + 0.3),
        )
    )
    span = (schedule.makespan or 1) / strips / unit
    bars = {
        name: np.array(spans) / (unit, unit, 1) for name, spans in _bars(instance, schedule).items()
    }
    for strip, axes in enumerate(figure.subplots(strips, squeeze=False)[:, 0]):
        _draw_strip(axes, bars, strip * span, (strip + 1) * span, lanes)
        if cranes > 1 and trucks:
            axes.axhline(cranes - 0.5, color="#777777", linewidth=0.5)
    axes.set_xlabel(unit_name + (f" (trucks 1-{trucks} of {used})" if used > trucks else ""))
    if len(schedule) <= _MAX_LABELLED:
        _label(axes, instance, schedule, unit, len(lanes))
    figure.suptitle(printable(title or instance.name), x=0.01, ha="left", fontweight="bold")
    key = [Patch(color=colour, label=name) for name, colour in _COLOURS.items() if name in bars]
    figure.legend(
        handles=key,
        loc="outside lower center",
        ncols=len(key) or 1,
        columnspacing=1.2,
        handlelength=1.2,
    )
    return figure


def _bars(instance: Instance, schedule: Schedule) -> dict[str, list[Bar]]:
    """Only those that take time. Cranes have the first lanes."""
    bars: dict[str, list[Bar]] = defaultdict(list)
    for crane, cycles in enumerate(cycles_by_crane(instance, schedule)):
        for lift, box, free, sets_off, arrives, poised in cycles:
            truck, drive = instance.cranes + lift.truck - 1, instance.transport.item(box)
            for name, begin, end, lane in (
                ("waits for a crane", free, sets_off, crane),
                ("gantry", sets_off, arrives, crane),
                ("reposition", arrives, poised, crane),
                ("waits for a truck", poised, lift.start, crane),
                ("unload", lift.start, lift.ready, crane),
                ("waits for a truck", lift.ready, lift.depart, crane),
                ("to the yard", lift.depart, lift.depart + drive, truck),
                ("stack", lift.depart + drive, lift.complete, truck),
                ("drive back", lift.complete, lift.complete + drive, truck),
            ):
                if round(end - begin, 3) > 0:
                    bars[name].append((begin, end, lane))
    return bars


def _draw_strip(
    axes: Axes, bars: dict[str, np.ndarray], begin: float, end: float, lanes: list[str]
) -> None:
    for name, spans in bars.items():
        left, right, lane = spans.T
        shown = spans[(right > begin) & (left < end) & (lane < len(lanes))]
        boxes = [[(a, y - 0.4), (b, y - 0.4), (b, y + 0.4), (a, y + 0.4)] for a, b, y in shown]
        # Lifts that follow with no move between them would run into one bar.
        edge = 0.6 if name == "unload" and "reposition" not in bars else 0
        axes.add_collection(
            PolyCollection(boxes, facecolors=_COLOURS[name], edgecolors="white", linewidths=edge)
        )
    axes.set(xlim=(begin, end), ylim=(len(lanes) - 0.4, -0.6))
    axes.set_yticks(range(len(lanes)), lanes)
    axes.tick_params(labelsize=7.5)
    axes.tick_params(axis="y", length=0)
    axes.spines["left"].set_visible(False)


def _label(axes: Axes, instance: Instance, schedule: Schedule, unit: int, lanes: int) -> None:
    """Short ids are written on their bars. Longer ones give way to the lift's number."""
    by_id = max(map(len, instance.ids)) <= 3
    for number, lift in enumerate(schedule, start=1):
        text = printable(lift.container) if by_id else str(number)
        arrived = lift.complete - instance.stack
        crane, truck = lift.crane - 1, instance.cranes + lift.truck - 1
        for begin, end, lane in ((lift.start, lift.ready, crane), (lift.depart, arrived, truck)):
            if end - begin > 0.006 * len(text) * schedule.makespan and lane < lanes:
                middle = (begin + end) / 2 / unit
                axes.text(middle, lane, text, ha="center", va="center", color="white", size=7)
