"""Seeded, generated instances. Each depends on its own parameters and seed alone."""

import hashlib
import math
from collections.abc import Callable
from numbers import Integral, Real
from typing import Any

import numpy as np

from qcyt.problem.errors import InputError, unknown
from qcyt.problem.instance import Instance
from qcyt.problem.times import Times
from qcyt.problem.validation import refuse_too_many

Draw = Callable[..., Times]

# Truck load: the fleet's time for a container, as a share of the crane's.
DEFAULT_LOADS = {"crane": 0.85, "balanced": 1.0, "truck": 1.6, "guarded": 0.85, "stacked": 0.95}
FAMILIES = ("paper", *DEFAULT_LOADS)

_BOXES_PER_BAY = 48
_STACK_HEIGHT = 4
_YARD_BLOCKS = 10


def generate(
    family: str, containers: int, trucks: int, seed: int = 0, *, load: float | None = None
) -> Instance:
    """An instance of one of FAMILIES; docs/configs.md gives their ranges.

    `load` replaces the family's truck load. The paper's ranges have none, so there the times
    are the same for every fleet.
    """
    _check_parameters(family, containers, trucks, seed, load)
    draw = _drawing(f"{family} {containers} {seed}")
    if family == "paper":
        times = _paper_times(draw, containers)
    else:
        make = _stacked_times if family == "stacked" else _uniform_times
        times = make(draw, containers, trucks * (DEFAULT_LOADS[family] if load is None else load))
    name = f"{family_label(family, load)}-c{containers}-t{trucks}-s{seed}"
    return Instance(name=name, trucks=trucks, wait_for_truck=family == "guarded", **times)


def family_label(family: str, load: float | None) -> str:
    return family if load is None else f"{family}-load{load:g}"


def _check_parameters(family: str, containers: Any, trucks: Any, seed: Any, load: Any) -> None:
    if family not in FAMILIES:
        raise unknown("family", family, FAMILIES)
    for key, value, least in (
        ("containers", containers, 1),
        ("trucks", trucks, 1),
        ("seed", seed, 0),
    ):
        if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < least:
            raise InputError(f"{key} must be a whole number of at least {least}, not {value!r}")
    refuse_too_many(containers)
    if load is not None and family == "paper":
        raise InputError("load does not apply to the paper's ranges")
    if load is not None and not (isinstance(load, Real) and 0 < float(load) < math.inf):
        raise InputError(f"load must be a number above 0, not {load!r}")


def _drawing(label: str) -> Draw:
    # NumPy promises that raw PCG64 output never changes; its distributions may.
    bits = np.random.PCG64(int.from_bytes(hashlib.sha256(label.encode()).digest()))

    def draw(low: int, high: int, *shape: int) -> Times:
        raw = bits.random_raw(shape or 1)
        raw %= np.uint64(high - low + 1)
        raw += np.uint64(low)
        return raw.view(np.int64)

    return draw


def _paper_times(draw: Draw, count: int) -> dict[str, Any]:
    return {
        "unload": draw(250, 300, count),
        "transport": draw(150, 200, count),
        "stack": int(draw(30, 50)[0]),
        "first_reposition": draw(20, 30, count),
        "reposition": draw(20, 30, count, count),
    }


def _uniform_times(draw: Draw, count: int, cycles_per_trip: float) -> dict[str, Any]:
    unload, stack = draw(60, 120, count), int(draw(30, 50)[0])
    # A good order takes nearly the shortest moves, and more containers offer shorter ones.
    cycle = float(unload.mean()) + 15 + min(25, 75 / count)
    return {
        "unload": unload,
        "stack": stack,
        "first_reposition": draw(15, 65, count),
        "reposition": draw(15, 65, count, count),
        "transport": _transport(draw(450, 1550, count), cycles_per_trip * cycle, stack),
    }


def _stacked_times(draw: Draw, count: int, cycles_per_trip: float) -> dict[str, Any]:
    bays = max(2, count // _BOXES_PER_BAY)
    rows = max(2, count // (bays * _STACK_HEIGHT))
    bay, row = draw(0, bays - 1, count), draw(0, rows - 1, count)
    depth, precedences = np.zeros(count, np.int64), []
    lowest: dict[tuple[int, int], int] = {}
    for box, column in enumerate(zip(bay.tolist(), row.tolist(), strict=True)):
        if column in lowest:
            depth[box] = depth[lowest[column]] + 1
            precedences.append((str(lowest[column] + 1), str(box + 1)))
        lowest[column] = box

    reach = 18 + row + 2 * depth
    bay_distance = np.abs(np.arange(bays)[:, None] - bay)
    moves_from_bay = reach + np.where(bay_distance > 0, 45 + 18 * bay_distance, 0)
    unload, stack = 55 + row + 2 * depth + draw(0, 25, count), int(draw(30, 50)[0])
    distance = draw(400, 1600, _YARD_BLOCKS)[draw(0, _YARD_BLOCKS - 1, count)] + draw(0, 80, count)
    return {
        "unload": unload,
        "stack": stack,
        "first_reposition": moves_from_bay[0],
        "reposition": [moves_from_bay[b] for b in bay],
        "transport": _transport(distance, cycles_per_trip * float((unload + reach).mean()), stack),
        "precedences": precedences,
    }


def _transport(distance: Times, mean_round_trip: float, stack: int) -> Times:
    mean_drive = max(mean_round_trip - stack, 0) / 2
    return np.rint(distance * (mean_drive / distance.mean())).astype(np.int64)
