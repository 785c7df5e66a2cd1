"""What to be wary of in a dataset."""

from collections.abc import Iterator

from qcyt.dataset.status import status
from qcyt.report.scores import Scores


def cautions(scores: Scores) -> Iterator[str]:
    runs = scores.runs
    if missing := status(scores.dataset)["missing"].sum():
        yield f"The dataset is partial: {missing:,} runs are missing."
    if failed := (runs["error"].notna() & ~runs["refused"]).sum():
        yield f"{failed:,} of {len(runs):,} runs failed; see the table of failures."
    if refused := runs["refused"].sum():
        yield f"{refused:,} of {len(runs):,} runs were refused; see the table of failures."
    if runs["hardware"].nunique() > 1:
        yield f"Runs had different hardware: {'; '.join(sorted(set(runs['hardware'])))}."
    budgets = runs.groupby(["time_limit", "threads"])["label"].unique()
    if len(budgets) > 1:
        each = (
            f"{seconds:g} s on {threads} core{'s' * (threads > 1)} for {', '.join(sorted(labels))}"
            for (seconds, threads), labels in budgets.items()
        )
        yield f"Runs had different budgets: {'; '.join(each)}."
