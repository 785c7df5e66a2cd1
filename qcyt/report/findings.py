"""The dataset's result in a few sentences, and what to be wary of."""

from collections.abc import Iterator

import numpy as np

from qcyt.experiment.status import status
from qcyt.report.scores import Scores
from qcyt.report.statistics import LEVEL, MIN_INSTANCES, PairComparison, friedman


def findings(scores: Scores, pairs: list[PairComparison]) -> list[str]:
    """The first is the headline. `pairs` begins with the two best solvers."""
    if not scores.runs["scheduled"].any():
        return ["No run has found a schedule." if len(scores.runs) else "No run has finished yet."]
    first = scores.labels[0]
    own = scores.runs[scores.runs["label"] == first]
    proofs = (
        f"{first} proved {own['proved'].sum():,} of its {len(own):,} runs optimal; its mean "
        f"certified gap is {own['gap'].mean():.2f}% over the {own['scheduled'].sum():,} "
        "with a schedule."
    )
    if not pairs:
        return [proofs]
    against_first = [pair for pair in pairs if pair.first == first]
    most = scores.runs.groupby("label")["proved"].mean()
    if most.max() > most[first]:
        proofs += f" {most.idxmax()} proved the largest share of its runs, {most.max():.0%}."
    return [*_who_wins(against_first), *_where(scores), proofs, _overall(scores)]


def _who_wins(pairs: list[PairComparison]) -> Iterator[str]:
    first, runner_up = pairs[0].first, pairs[0]
    count = runner_up.wins + runner_up.ties + runner_up.losses
    beaten = [pair for pair in pairs if pair.p < LEVEL and pair.wins > pair.losses]
    peers = [first, *(pair.second for pair in pairs if pair not in beaten)]
    if not count:
        yield f"{first} and {runner_up.second} share no instance yet, so they cannot be compared."
    elif len(peers) == 1:
        yield f"{first} wins."
    elif beaten:
        yield f"{', '.join(peers[:-1])} and {peers[-1]} lead, and the data cannot separate them."
    elif runner_up.ties == count:
        yield f"{first} and {runner_up.second} tie for first place on all {count:,} instances."
    else:
        yield f"{first} ranks first, but not surely."
    shown = [runner_up] if runner_up.ties < count else []
    yield from map(_record, dict.fromkeys([*shown, *beaten[:1]]))


def _record(pair: PairComparison) -> str:
    count = pair.wins + pair.ties + pair.losses
    record = f"wins on {pair.wins:,}, ties on {pair.ties:,} and loses on {pair.losses:,}"
    text = f"Against {pair.second}, {pair.first} {record} of {count:,} instances."
    if pair.both:
        spread = "" if np.isnan(pair.low) else f" (95% interval {pair.low:.2f} to {pair.high:.2f})"
        text += f" Its mean lead is {pair.lead:.2f} points of excess{spread}"
        text += "." if pair.both == count else f", on the {pair.both:,} where both had a schedule."
    if np.isnan(pair.p):
        return f"{text} That is too thin for a test: it needs {MIN_INSTANCES} untied instances."
    return f"{text} Wilcoxon's test, with Holm's correction, gives p = {pair.p:.2g}."


def _where(scores: Scores) -> Iterator[str]:
    first, about = (
        scores.labels[0],
        scores.per_instance.drop_duplicates("instance_id").set_index("instance_id"),
    )
    ranks = scores.matrix.dropna().rank(axis=1)
    exceptions = []
    for key, wording in (("family", "on the {} family"), ("containers", "at {} containers")):
        for group, means in ranks.groupby(about[key]).mean().iterrows():
            if means.min() < means[first]:
                exceptions.append(f"{means.idxmin()} {wording.format(group)}")
    if exceptions:
        more = f", and {len(exceptions) - 5} more" if len(exceptions) > 5 else ""
        yield f"Others rank higher in places: {'; '.join(exceptions[:5])}{more}."
    elif len(ranks):
        yield f"No solver ranks above {first} in any family or at any size."


def _overall(scores: Scores) -> str:
    test = friedman(scores.matrix)
    if np.isnan(test.p):
        needs = f"3 solvers that differ on {MIN_INSTANCES} shared instances"
        return f"The data is too thin for Friedman's test, which needs {needs}."
    scope = f"{len(scores.labels)} solvers and {test.instances:,} instances"
    return (
        f"Friedman's test over {scope} gives chi-squared = {test.statistic:.1f}, p = {test.p:.2g}."
    )


def cautions(scores: Scores) -> Iterator[str]:
    runs = scores.runs
    if missing := status(scores.dataset)["missing"].sum():
        yield f"The dataset is partial: {missing:,} planned runs are missing."
    if failed := runs["error"].notna().sum():
        yield f"{failed:,} of {len(runs):,} runs failed or were refused; see the table of failures."
    if scores.matrix.isna().any(axis=None):
        yield "Not all solvers ran on the same instances, so their means cover different ones."
    if runs["hardware"].nunique() > 1:
        yield f"Runs had different hardware: {'; '.join(sorted(set(runs['hardware'])))}."
    budgets = runs.groupby(["time_limit", "threads"])["label"].unique()
    if len(budgets) > 1:
        each = (
            f"{seconds:g} s on {threads} core{'s' * (threads > 1)} for {', '.join(sorted(labels))}"
            for (seconds, threads), labels in budgets.items()
        )
        yield f"Runs had different budgets: {'; '.join(each)}."
