"""The field's usual tables: instances or classes down, solvers across, beside the best known."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from qcyt.dataset.layout import FROM_FILE
from qcyt.dataset.published_best import credit_for
from qcyt.report.known_values import PUBLISHED
from qcyt.report.scores import Scores
from qcyt.report.tables.notes import excess_note
from qcyt.report.tables.table import Table, lowest_across

_LARGE = 10  # a mean makespan from which one decimal is enough


def side_by_side_tables(scores: Scores, labels: list[str]) -> Iterator[Table]:
    if scores.runs["scheduled"].any():
        yield _by_class(scores, labels)
        yield _by_instance(scores, labels)


def _by_instance(scores: Scores, labels: list[str]) -> Table:
    bests, rows = scores.bests, scores.per_instance
    whole = rows[rows["scheduled"] == rows["attempted"]]
    means = whole.pivot(index="instance_id", columns="label", values="mean")
    first = {"instance": bests["instance"], "best known": bests["known"]}
    if bests["from"].nunique() > 1:
        first["from"] = bests["from"]
    if bests["is_record"].any():
        first["new record"] = bests["found"].astype(object).where(bests["is_record"], "")
    frame, means = _beside(pd.DataFrame(first), means.reindex(columns=labels))
    rounded = rows["runs"].max() > 1 and rows["mean"].min() >= _LARGE
    note = (
        "Each solver's mean makespan over its seeds; n/a if it was not run, or a seed found no "
        f"schedule. The best known is {scores.best_in_words}.{_credits(scores)}"
    )
    formats = dict.fromkeys(means, ".1f") if rounded else {}
    best = lowest_across(means.round(9))
    return Table("by_instance", "Makespan by instance", note, frame, formats, keys=2, best=best)


def _by_class(scores: Scores, labels: list[str]) -> Table:
    rows = scores.per_instance.assign(kind=_classes(scores))
    by_kind = scores.coverage_by("kind", rows)
    coverages = [(kind, by_kind[kind]) for kind in rows["kind"].unique()]
    coverages += [("all", scores.coverage)] * (len(coverages) > 1)
    scored = [(kind, one.scheduled.of_matrix(scores.matrix)) for kind, one in coverages]
    known = scores.bests["known"]
    first = pd.DataFrame(
        [(kind, len(excess), known[excess.index].mean()) for kind, excess in scored],
        columns=["class", "instances", "mean best known"],
    )
    means = pd.DataFrame([excess.mean() for _, excess in scored]).reindex(columns=labels)
    frame, means = _beside(first, means)
    naming = f" In a generated class, c counts containers{' and q cranes' * scores.cranes_vary}."
    naming *= bool((rows["family"] != FROM_FILE).any())
    note = (
        "A row covers the instances that all its solvers scheduled, with seeds averaged first; "
        f"n/a leaves a solver out.{naming} {excess_note(scores)}{_credits(scores)}"
    )
    formats = dict.fromkeys(means, ".2f") | {"mean best known": ".1f"}
    best = lowest_across(means.round(2))
    return Table("by_class", "Mean excess (%) by class", note, frame, formats, best=best)


def _classes(scores: Scores) -> np.ndarray:
    """For each row of `per_instance`: a benchmark's set, or a generated family at one size."""
    rows = scores.per_instance
    cranes = "-q" + rows["cranes"].astype(str) if scores.cranes_vary else ""
    generated = rows["family"] + "-c" + rows["containers"].astype(str) + cranes
    files = rows["instance_id"].map(scores.bests["set"].astype(object).fillna("files"))
    return np.where(rows["family"] == FROM_FILE, files, generated)


def _beside(first: pd.DataFrame, solvers: pd.DataFrame) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The whole frame, and the solvers' part of it."""
    renamed = solvers.rename(columns={heading: f"{heading} (solver)" for heading in first})
    frame = first.join(renamed.astype(float)).reset_index(drop=True)
    return frame, frame[renamed.columns]


def _credits(scores: Scores) -> str:
    sets = scores.bests["set"][scores.bests["from"] == PUBLISHED]
    return "".join(f" {credit}" for credit in sorted(set(map(credit_for, sets))))
