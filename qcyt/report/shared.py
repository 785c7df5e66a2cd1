"""Which solvers can stand side by side, and on which instances."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

# A solver that would leave the others less than this share of their instances is left out instead.
_LEAST_SHARE = 0.25
_MOST_LIMITS = 5  # that are named one by one


@dataclass(frozen=True)
class Shared:
    """Solvers, and the instances on which every one of them has a value."""

    solvers: list[str]
    instances: pd.Index
    has_value: pd.DataFrame  # by instance and solver, before anything was left out

    @classmethod
    def of(cls, has_value: pd.DataFrame, pilots: Collection[str] = ()) -> "Shared":
        """Solvers join widest first. The first two need only have one instance in common.

        Pilots come last, and join other solvers only if that costs no instance.
        """
        solvers: list[str] = []
        common, least = np.ones(len(has_value), bool), 1.0
        widest_first = has_value.sum().sort_values(ascending=False, kind="stable").index
        for label in sorted(widest_first, key=lambda label: label in pilots):
            narrowed = common & has_value[label].to_numpy(bool)
            gives_way = label in pilots and not set(solvers).issubset(pilots)
            if narrowed.sum() >= (common.sum() if gives_way else least):
                solvers.append(label)
                common = narrowed
                if len(solvers) == 2:
                    least = _LEAST_SHARE * common.sum()
        return cls(solvers, has_value.index[common & bool(solvers)], has_value)

    @property
    def left_out(self) -> list[str]:
        return [label for label in self.has_value if label not in self.solvers]

    @property
    def narrowed_by(self) -> list[str]:
        """The solvers on whose account instances were left out."""
        return [label for label in self.solvers if not self.has_value[label].all()]

    @property
    def is_everything(self) -> bool:
        return not self.left_out and not self.narrowed_by

    def of_matrix(self, matrix: pd.DataFrame) -> pd.DataFrame:
        return matrix.loc[self.instances, self.solvers]

    def of_rows(self, rows: pd.DataFrame) -> pd.DataFrame:
        return rows[rows["instance_id"].isin(self.instances) & rows["label"].isin(self.solvers)]

    def describe(self, verb: str) -> str:
        """What is covered and what is not. `verb` is "attempted" or "scheduled"."""
        count, total = len(self.instances), len(self.has_value)
        text = f"{count:,} of {total:,} instances"
        if self.narrowed_by:
            text += f"; the rest were not {verb} by {listed(self.narrowed_by, 'or')}"
        if self.left_out:
            are = "is" if len(self.left_out) == 1 else "are"
            text += f"; {listed(self.left_out)} {are} left out, having {verb} too few of them"
        return text


@dataclass(frozen=True)
class Coverage:
    """`attempted` is for ranks, times and curves; `scheduled`, within it, for excess and gaps."""

    attempted: Shared
    scheduled: Shared

    @classmethod
    def of(cls, matrix: pd.DataFrame, pilots: Collection[str] = ()) -> "Coverage":
        """From `Scores.matrix`, or some of its rows."""
        attempted = Shared.of(matrix.notna(), pilots)
        return cls(attempted, Shared.of(attempted.of_matrix(matrix) < np.inf))


def cranes_in_words(count: int) -> str:
    return f"{count} crane{'s' * (count > 1)}"


def limits_in_words(limits: pd.Series) -> str:
    """From the runs' `time_limit`."""
    each = [f"{limit:g} s".replace("inf s", "none") for limit in sorted(limits.unique())]
    if each in ([], ["none"]):
        return "No time limit"
    if len(each) > _MOST_LIMITS:
        each = [f"from {each[0]} to {each[-1]}"]
    return f"Time limit per run: {listed(each, 'or')}"


def listed(names: Sequence[str], word: str = "and") -> str:
    return f"{', '.join(names[:-1])} {word} {names[-1]}" if len(names) > 1 else names[0]
