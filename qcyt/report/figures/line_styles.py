"""One style for each line. A solver has a hue, and its variants are shades of it."""

from collections.abc import Mapping, Sequence
from itertools import count
from typing import Any, TypedDict

import numpy as np
from matplotlib import colormaps
from matplotlib.colors import to_hex

# Okabe and Ito's colour-blind-safe palette, with its yellow darkened, and one of Paul Tol's.
_COLOURS = (
    "#0072b2",
    "#009e73",
    "#d55e00",
    "#cc79a7",
    "#e69f00",
    "#56b4e9",
    "#000000",
    "#999933",
    "#882255",
)
# For each colour, one of Brewer's ramps, whose shades differ in grey too. Grey is for backgrounds.
_RAMPS = ("Blues", "YlGn", "OrRd", "RdPu", "YlOrBr", "GnBu", "Purples", "summer_r", "PuRd")
_MARKERS = "os^DvP*X<>h"
_DASHES = ("-", "--", "-.", ":", (0, (5, 1, 1, 1, 1, 1)))
_USUAL = ("auto", "exact", "search", "cpsat", "milp", "eea", "ga", "greedy", "milp_paper")
_DARKEST, _LIGHTEST = 1.0, 0.48  # along a ramp; any lighter is lost on white
MOST_SHADES = 6


class LineStyle(TypedDict):
    solver: str
    shade: int  # the line's place among those of its solver
    color: str
    marker: str
    linestyle: Any


LineStyles = dict[str, LineStyle]


def line_styles(labels: Sequence[str], solver_of: Mapping[str, str] | None = None) -> LineStyles:
    """In the order of `labels`. Shades go from dark to light in the order of `solver_of`.

    Built-in solvers look the same in every report. Markers and dashes differ even within a hue.
    """
    families: dict[str, list[str]] = {}
    for label, solver in (solver_of or {label: label for label in sorted(labels)}).items():
        if label in labels:
            families.setdefault(solver, []).append(label)
    hues = {solver: _USUAL.index(solver) for solver in families if solver in _USUAL}
    free_hues = (place for place in count() if place not in hues.values())
    hues |= {solver: next(free_hues) for solver in families if solver not in _USUAL}
    taken = {hues[solver] for solver, family in families.items() if len(family) == 1}
    free = (place for place in count() if place not in taken)
    styles = {}
    for solver, family in families.items():
        for shade, label in enumerate(family):
            place = hues[solver] if len(family) == 1 else next(free)
            if len(families) == 1:  # there is no other solver to tell them from
                colour = _COLOURS[place % len(_COLOURS)]
            else:
                colour = _shade_of(hues[solver] % len(_COLOURS), shade, len(family))
            marker, dashes = _MARKERS[place % len(_MARKERS)], _DASHES[place % len(_DASHES)]
            styles[label] = LineStyle(
                solver=solver, shade=shade, color=colour, marker=marker, linestyle=dashes
            )
    return {label: styles[label] for label in labels}


def pen(style: LineStyle) -> dict[str, Any]:
    """Arguments for `plot`."""
    return {
        "color": style["color"],
        "marker": style["marker"],
        "linestyle": style["linestyle"],
        "markersize": 4.5,
        "markerfacecolor": "white",
        "linewidth": 1.3,
    }


def _shade_of(hue: int, shade: int, shades: int) -> str:
    if shades == 1:
        return _COLOURS[hue]
    steps = np.linspace(_DARKEST, _LIGHTEST, min(shades, MOST_SHADES))
    return to_hex(colormaps[_RAMPS[hue]](float(steps[shade % MOST_SHADES])))
