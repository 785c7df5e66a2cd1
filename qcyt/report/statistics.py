"""Tests between solvers. The unit is the instance, and having no schedule ranks last."""

from itertools import combinations
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy import stats

LEVEL = 0.05
MIN_INSTANCES = 6  # with fewer, even a clean sweep is not significant
_RESAMPLES = 2000
_MOST_ENUMERATED = 13  # instances, up to which SciPy tries every choice of signs


class Friedman(NamedTuple):
    instances: int
    p: float  # NaN where there is too little data
    statistic: float = np.nan


class PairComparison(NamedTuple):
    """`lead` is by how much the first's excess is lower, over the instances `both` scheduled."""

    first: str
    second: str
    wins: int
    ties: int
    losses: int
    both: int
    lead: float
    low: float
    high: float
    p: float  # NaN where there is too little data
    signed_ranks: float  # their sum, which is the test's direction: positive favours the first

    @property
    def instances(self) -> int:
        return self.wins + self.ties + self.losses

    @property
    def winner(self) -> str | None:
        """Whom the test favours, if it is significant. It need not be who has more wins."""
        if self.p < LEVEL:
            return self.first if self.signed_ranks > 0 else self.second
        return None

    @property
    def loser(self) -> str | None:
        if self.winner is None:
            return None
        return self.second if self.winner == self.first else self.first

    @property
    def swapped(self) -> "PairComparison":
        return self._replace(
            first=self.second,
            second=self.first,
            wins=self.losses,
            losses=self.wins,
            lead=0 - self.lead,  # not -0.0
            low=0 - self.high,
            high=0 - self.low,
            signed_ranks=-self.signed_ranks,
        )


def friedman(matrix: pd.DataFrame) -> Friedman:
    ranks = matrix.dropna().rank(axis=1)
    if ranks.shape[1] < 3 or len(ranks) < MIN_INSTANCES or (ranks.nunique(axis=1) == 1).all():
        return Friedman(len(ranks), np.nan)
    result = stats.friedmanchisquare(*ranks.to_numpy().T)
    return Friedman(len(ranks), float(result.pvalue), float(result.statistic))


def compare_pairs(matrix: pd.DataFrame) -> list[PairComparison]:
    """Every pair of columns, with p-values corrected by Holm's method."""
    raw = [
        _compare(matrix[[one, other]].dropna()) for one, other in combinations(matrix.columns, 2)
    ]
    return [pair._replace(p=p) for pair, p in zip(raw, holm([one.p for one in raw]), strict=True)]


def holm(p_values: list[float]) -> list[float]:
    """Tests that were not made (NaN) are not counted."""
    made = sorted((p, k) for k, p in enumerate(p_values) if not np.isnan(p))
    corrected, highest = list(p_values), 0.0
    for place, (p, k) in enumerate(made):
        corrected[k] = highest = min(max(highest, (len(made) - place) * p), 1.0)
    return corrected


def interval(values: np.ndarray) -> tuple[float, float]:
    """A seeded 95% percentile bootstrap interval for the mean."""
    if len(values) < MIN_INSTANCES:
        return np.nan, np.nan
    if np.ptp(values) == 0:
        return float(values[0]), float(values[0])
    options = {"n_resamples": _RESAMPLES, "batch": 200, "method": "percentile", "rng": 0}
    low, high = stats.bootstrap((values,), np.mean, **options).confidence_interval
    return float(low), float(high)


def _compare(pair: pd.DataFrame) -> PairComparison:
    scores = pair.to_numpy()
    finite = np.isfinite(scores)
    # The test uses ranks only, so any value beyond all real differences stands for a failure.
    one, other = np.where(finite, scores, 2 * scores[finite].max(initial=0) + 1).T
    lead = (other - one).round(9)
    decided, measured = lead[lead != 0], lead[finite.all(axis=1)]
    signed_ranks = np.sign(decided) * stats.rankdata(np.abs(decided))
    return PairComparison(
        pair.columns[0],
        pair.columns[1],
        int((lead > 0).sum()),
        len(lead) - len(decided),
        int((lead < 0).sum()),
        len(measured),
        float(measured.mean()) if len(measured) else np.nan,
        *interval(measured),
        _wilcoxon(signed_ranks) if len(decided) >= MIN_INSTANCES else np.nan,
        float(signed_ranks.sum()),
    )


def _wilcoxon(signed_ranks: np.ndarray) -> float:
    """With tied ranks `stats.wilcoxon` tries the signs one by one, which takes seconds a pair."""
    if len(signed_ranks) > _MOST_ENUMERATED:
        return float(stats.wilcoxon(signed_ranks).pvalue)
    exact = stats.permutation_test(
        (signed_ranks,), lambda ranks, axis: ranks.sum(axis), permutation_type="samples"
    )
    return float(exact.pvalue)
