"""Scales and ticks."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.ticker import FuncFormatter, LogLocator, NullLocator

NEGLIGIBLE = 0.1  # percent, below which a scale is linear
WIDE = 10  # a ratio of values that calls for a logarithmic axis
_TICK_ROOM = 0.16  # of an axis


def logarithmic(axes: Axes, which: str, linear_below: float | None = None) -> None:
    """With plain numbers as ticks. `linear_below` makes room for zero."""
    set_scale, axis = (
        (axes.set_xscale, axes.xaxis) if which == "x" else (axes.set_yscale, axes.yaxis)
    )
    if linear_below:
        set_scale("symlog", linthresh=linear_below, linscale=0.7)
    else:
        set_scale("log")
    axis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))
    axis.set_minor_locator(NullLocator())  # they would take most of the time to draw


def fitted(axes: Axes, which: str, low: float, high: float, linear_below: float | None) -> None:
    """Logarithmic, if there is more than a power of ten to show."""
    set_limits = axes.set_xlim if which == "x" else axes.set_ylim
    if np.isnan(low):
        return
    if high <= WIDE * max(low, linear_below or 0):
        low = low if linear_below else 0  # or equal times would be told apart by their noise
        margin = 0.06 * max(high - low, 0.1 * high, linear_below or 0)
        set_limits(low - margin, high + margin)
        return
    logarithmic(axes, which, linear_below)
    set_limits(low - 0.25 * max(abs(low), linear_below or 0), 1.3 * high)
    if high < WIDE**2 * low and low >= (linear_below or 0):
        getattr(axes, f"{which}axis").set_major_locator(LogLocator(subs=(1, 2, 5)))


def percentages(axes: Axes, ranges: pd.DataFrame) -> None:
    fitted(axes, "y", ranges["low"].min(), ranges["high"].max(), NEGLIGIBLE)


def spaced(values: Sequence[float], places: np.ndarray) -> list[float]:
    """Those of the rising `values` whose ticks, at these `places`, have room for a label."""
    kept = [len(values) - 1]
    for index in reversed(range(len(values) - 1)):
        if places[kept[-1]] - places[index] >= _TICK_ROOM * np.ptp(places):
            kept.append(index)
    return [values[index] for index in reversed(kept)]
