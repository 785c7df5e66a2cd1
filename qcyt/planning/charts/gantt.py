"""Crane and trucks over time, as in the paper's Figures 5 and 6."""

import math
from collections import defaultdict

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from qcyt.formats.files.safe_text import printable
from qcyt.problem.evaluation import indices_of
from qcyt.problem.instance import Instance
from qcyt.problem.schedule import Schedule

_COLOURS = {
    "reposition": "#9fc9e8",
    "unload": "#0b5a94",
    "crane waits": "#d55e00",
    "to the yard": "#1b7f5f",
    "stack": "#f0d442",
    "drive back": "#b5dccd",
}
_LIFTS_PER_STRIP = 85
_MAX_STRIPS = 36
_MAX_LANES = 16
_MAX_LABELLED = 40

Bar = tuple[float, float, int]  # from, to, lane


def gantt(instance: Instance, schedule: Schedule, title: str = "") -> Figure:
    """A long plan wraps into strips, like lines of text, so that each lift stays visible."""
    used = max(lift.truck for lift in schedule)
    trucks = min(used, _MAX_LANES)
    strips = min(math.ceil(len(schedule) / _LIFTS_PER_STRIP), _MAX_STRIPS)
    in_hours = bool(instance.cells) and schedule.makespan > 7200
    unit, unit_name = (
        (3600, "hours") if in_hours else (60, "minutes") if instance.cells else (1, "time")
    )
    lane = 0.34 if strips == 1 else 0.14
    figure = Figure(
        figsize=(
            9 if len(schedule) <= _MAX_LABELLED else 12,
            1.1 + strips * (lane * (trucks + 1) + 0.3),
        )
    )
    span = (schedule.makespan or 1) / strips / unit
    bars = {
        name: np.array(spans) / (unit, unit, 1) for name, spans in _bars(instance, schedule).items()
    }
    for strip, axes in enumerate(figure.subplots(strips, squeeze=False)[:, 0]):
        _draw_strip(axes, bars, strip * span, (strip + 1) * span, trucks)
    axes.set_xlabel(unit_name + (f" (trucks 1-{trucks} of {used})" if used > trucks else ""))
    if len(schedule) <= _MAX_LABELLED:
        _label(axes, instance, schedule, unit)
    figure.suptitle(printable(title or instance.name), x=0.01, ha="left", fontweight="bold")
    key = [Patch(color=colour, label=name) for name, colour in _COLOURS.items()]
    figure.legend(handles=key, loc="outside lower center", ncols=len(key))
    return figure


def _bars(instance: Instance, schedule: Schedule) -> dict[str, list[Bar]]:
    bars: dict[str, list[Bar]] = defaultdict(list)
    free, moves = 0.0, instance.first_reposition
    for lift, box in zip(schedule, indices_of(instance, schedule.order), strict=True):
        there, drive = free + moves[box], instance.transport[box]
        bars["reposition"].append((free, there, 0))
        bars["unload"].append((lift.start, lift.ready, 0))
        bars["crane waits"] += [(there, lift.start, 0), (lift.ready, lift.depart, 0)]
        bars["to the yard"].append((lift.depart, lift.depart + drive, lift.truck))
        bars["stack"].append((lift.depart + drive, lift.complete, lift.truck))
        bars["drive back"].append((lift.complete, lift.complete + drive, lift.truck))
        free, moves = lift.depart, instance.reposition[box]
    return bars


def _draw_strip(
    axes: Axes, bars: dict[str, np.ndarray], begin: float, end: float, trucks: int
) -> None:
    for name, spans in bars.items():
        left, right, lane = spans.T
        shown = spans[(right > np.maximum(left, begin)) & (left < end) & (lane <= trucks)]
        boxes = [[(a, y - 0.4), (b, y - 0.4), (b, y + 0.4), (a, y + 0.4)] for a, b, y in shown]
        axes.add_collection(PolyCollection(boxes, facecolors=_COLOURS[name], linewidths=0))
    axes.set(xlim=(begin, end), ylim=(trucks + 0.6, -0.6))
    axes.set_yticks(range(trucks + 1), ["Crane", *(f"Truck {k}" for k in range(1, trucks + 1))])
    axes.tick_params(labelsize=7.5)
    axes.tick_params(axis="y", length=0)
    axes.spines["left"].set_visible(False)


def _label(axes: Axes, instance: Instance, schedule: Schedule, unit: int) -> None:
    """Short ids are written on their bars. Longer ones give way to the lift's number."""
    by_id = max(map(len, instance.ids)) <= 3
    for number, lift in enumerate(schedule, start=1):
        text = printable(lift.container) if by_id else str(number)
        arrived = lift.complete - instance.stack
        for begin, end, lane in ((lift.start, lift.ready, 0), (lift.depart, arrived, lift.truck)):
            if end - begin > 0.006 * len(text) * schedule.makespan and lane <= _MAX_LANES:
                middle = (begin + end) / 2 / unit
                axes.text(middle, lane, text, ha="center", va="center", color="white", size=7)
