"""The ways in which this project compares makespans. Each is a fraction, 0 for equals.

They take numbers, arrays or pandas columns.
"""

from typing import Any

import numpy as np


def certified_gap(makespan: Any, bound: Any) -> Any:
    """The share of a makespan that its lower bound leaves unproven."""
    return _share(makespan - bound, makespan)


def excess(makespan: Any, best: Any) -> Any:
    """How far a makespan lies above the best known, as a share of the best."""
    return _share(makespan - best, best)


def paper_gap(one: Any, other: Any) -> Any:
    """Skaf et al.'s GAP: the difference, as a share of the larger value."""
    return _share(abs(one - other), np.maximum(one, other))


def saving(before: Any, after: Any) -> Any:
    """The share of `before` that is no longer needed. It is negative for a loss."""
    return _share(before - after, before)


def _share(part: Any, whole: Any) -> Any:
    with np.errstate(divide="ignore"):
        return np.true_divide(part, whole + ((part == 0) & (whole == 0)))
