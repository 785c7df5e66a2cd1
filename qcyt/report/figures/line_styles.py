"""One style for each solver, which colour, marker and dashes each tell apart."""

from collections.abc import Sequence
from itertools import count
from typing import Any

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
_MARKERS = "os^DvP*X<>h"
_DASHES = ("-", "--", "-.", ":", (0, (5, 1, 1, 1, 1, 1)))
_USUAL = ("auto", "exact", "search", "cpsat", "milp", "eea", "ga", "greedy", "milp_paper")

LineStyles = dict[str, dict[str, Any]]


def line_styles(labels: Sequence[str]) -> LineStyles:
    """Arguments for `plot`. Built-in solvers look the same in every report."""
    places = {label: _USUAL.index(label) for label in labels if label in _USUAL}
    free = (place for place in count() if place not in places.values())
    for label in sorted(set(labels) - set(places)):
        places[label] = next(free)
    return {
        label: {
            "color": _COLOURS[places[label] % len(_COLOURS)],
            "marker": _MARKERS[places[label] % len(_MARKERS)],
            "linestyle": _DASHES[places[label] % len(_DASHES)],
            "markersize": 5,
            "markerfacecolor": "white",
            "linewidth": 1.5,
        }
        for label in labels
    }
