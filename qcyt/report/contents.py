"""All that a report says about a dataset, short of figures."""

import os
from dataclasses import dataclass

import pandas as pd

from qcyt.dataset.dataset import Dataset
from qcyt.report.cautions import cautions
from qcyt.report.findings import findings
from qcyt.report.ranking import Ranking
from qcyt.report.scores import Scores
from qcyt.report.tables.paper import paper_tables
from qcyt.report.tables.published import published_port, published_random
from qcyt.report.tables.summaries import summary_tables
from qcyt.report.tables.table import Table


@dataclass(frozen=True)
class Report:
    scores: Scores
    ranking: Ranking
    findings: list[str]
    cautions: list[str]
    tables: list[Table]

    @classmethod
    def of(cls, dataset: Dataset) -> "Report":
        scores = Scores(dataset)
        ranking = Ranking.of(scores)
        found = [*summary_tables(scores, ranking), *paper_tables(scores)]
        names = {table.name for table in found}
        families = set(scores.runs.loc[scores.runs["cranes"] == 1, "family"])
        if families == {"paper"} and "paper_4" in names:
            found.append(published_port() if "paper_6" in names else published_random())
        return cls(scores, ranking, findings(scores, ranking), list(cautions(scores)), found)


def tables(dataset: Dataset | str | os.PathLike[str]) -> dict[str, pd.DataFrame]:
    """The tables of `qcyt report`, by the names of their files. Nothing is written."""
    opened = dataset if isinstance(dataset, Dataset) else Dataset(dataset)
    return {table.name: table.frame for table in Report.of(opened).tables}
