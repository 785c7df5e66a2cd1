"""A table with its caption."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from qcyt.formats.files.safe_text import printable

MISSING = "n/a"


@dataclass(frozen=True)
class Table:
    """`frame` keeps full precision; `formats` says how a column's numbers are shown.

    The first `keys` columns say which row it is. `best` is true for the cells to set in bold.
    """

    name: str
    title: str
    note: str
    frame: pd.DataFrame
    formats: dict[str, str] = field(default_factory=dict)
    keys: int = 1
    best: pd.DataFrame | None = None
    conditions: str = ""  # such as the time limit, for the caption

    @property
    def headings(self) -> list[str]:
        return [printable(heading) for heading in self.frame.columns]

    @property
    def numeric(self) -> list[bool]:
        """For each column, whether any of it is numbers."""
        columns = (self.frame[name].head(1000) for name in self.frame.columns)
        return [not all(isinstance(value, str) for value in column) for column in columns]

    def shown_rows(self, most: int | None = None) -> list[tuple[str, ...]]:
        frame = self.frame.iloc[:most]
        columns = ([self._shown(name, v) for v in frame[name].tolist()] for name in frame.columns)
        return list(zip(*columns, strict=True))

    def _shown(self, column: str, value: Any) -> str:
        if isinstance(value, str):
            return printable(value)
        if pd.isna(value):
            return MISSING
        if column in self.formats:
            return format(value, self.formats[column])
        if column.endswith("(s)") and 0 < value < 0.1:
            return f"{value:.3f}" if value >= 0.0005 else "<0.001"
        if column.endswith(("(%)", "(s)")):
            return f"{value:.2f}"
        return f"{value:.3f}".rstrip("0").rstrip(".")


def lowest_down(
    frame: pd.DataFrame, columns: list[str], within: Sequence[str] = ()
) -> pd.DataFrame:
    """For `Table.best`: each column's lowest, to two decimals, among rows that agree `within`.

    None is the best where all are equal.
    """
    values = frame[columns].astype(float).round(2)
    groups = values.groupby([frame[key] for key in within] or np.zeros(len(frame)))
    return (values == groups.transform("min")) & (values < groups.transform("max"))


def lowest_across(values: pd.DataFrame) -> pd.DataFrame:
    """For `Table.best`: each row's lowest, where it has several values."""
    return values.eq(values.min(axis=1).where(values.count(axis=1) > 1), axis=0)
