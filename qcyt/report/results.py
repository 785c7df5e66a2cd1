"""The report's tables and figures, for a user's own program. Nothing is written."""

import logging
import os
from collections.abc import Iterable
from typing import TYPE_CHECKING

import pandas as pd

from qcyt.dataset.dataset import Dataset
from qcyt.report.cautions import known_value_cautions
from qcyt.report.contents import Report
from qcyt.report.known_values import BestKnown
from qcyt.report.solver_choices import Solvers

if TYPE_CHECKING:
    from matplotlib.figure import Figure

log = logging.getLogger("qcyt")


def tables(
    dataset: Dataset | str | os.PathLike[str],
    *,
    solvers: Solvers | None = None,
    instances: str | Iterable[str] | None = None,
    latest: bool = False,
    best_known: BestKnown | None = None,
    variation: float | None = None,
) -> dict[str, pd.DataFrame]:
    """The tables of `qcyt report`, by the names of their files. The keywords are its flags.

    `solvers` may also be a list, or a dict that gives each a new name; `instances` a list of
    patterns; and `best_known` a dict of makespans by instance.
    """
    report = _warned(Report.of(_opened(dataset), solvers, instances, latest, best_known, variation))
    return {table.name: table.frame for table in report.tables}


def figures(
    dataset: Dataset | str | os.PathLike[str],
    *,
    solvers: Solvers | None = None,
    instances: str | Iterable[str] | None = None,
    latest: bool = False,
    best_known: BestKnown | None = None,
) -> dict[str, "Figure"]:
    """The figures of `qcyt report`, by the names of their files. For the keywords, see `tables`."""
    # Here, so that tables alone never load matplotlib.
    from qcyt.planning.charts.style import styled
    from qcyt.report.figures.all_figures import all_figures

    report = _warned(Report.of(_opened(dataset), solvers, instances, latest, best_known))
    with styled():
        return {one.name: one.figure for one in all_figures(report.scores, report.labels)}


def _opened(dataset: Dataset | str | os.PathLike[str]) -> Dataset:
    return dataset if isinstance(dataset, Dataset) else Dataset(dataset)


def _warned(report: Report) -> Report:
    """A table of values that was not used must not pass in silence."""
    for caution in known_value_cautions(report.scores):
        log.warning("%s", caution)
    return report
