import numpy as np
import pandas as pd
import pytest
from scipy import stats

from qcyt.report.statistics import compare_pairs, friedman, holm, interval

MATRIX = pd.DataFrame(
    np.random.default_rng(0).random((12, 3)) + np.array([0, 0.1, 2]), columns=list("abc")
)


def test_holm_by_hand():
    assert holm([0.01, 0.04, np.nan, 0.03]) == pytest.approx(
        [0.03, 0.06, np.nan, 0.06], nan_ok=True
    )


def test_the_tests_are_scipys():
    assert friedman(MATRIX).p == pytest.approx(stats.friedmanchisquare(*MATRIX.T.to_numpy()).pvalue)
    raw = [stats.wilcoxon(MATRIX[x], MATRIX[y]).pvalue for x, y in ("ab", "ac", "bc")]
    assert [pair.p for pair in compare_pairs(MATRIX)] == pytest.approx(holm(raw))


@pytest.mark.parametrize("leads", [[1, 1, -1, 2, 2, 3], [1, 1, -2, 3, 3, 4, -4] * 2])
def test_tied_ranks_get_scipys_p_value_too(leads):
    (pair,) = compare_pairs(pd.DataFrame({"a": 5.0, "b": np.add(leads, 5)}))
    assert pair.p == pytest.approx(stats.wilcoxon(leads).pvalue)


def test_no_schedule_loses_and_a_missing_run_is_left_out():
    matrix = pd.DataFrame({"a": [0, 0, np.inf, 5, 0], "b": [2, np.inf, np.inf, 0, np.nan]})
    (pair,) = compare_pairs(matrix)
    assert (pair.wins, pair.ties, pair.losses, pair.both, pair.lead) == (2, 1, 1, 2, -1.5)


def test_thin_data_gets_no_p_value():
    assert np.isnan(
        [friedman(MATRIX[:5]).p, friedman(MATRIX * 0).p, compare_pairs(MATRIX[:5])[0].p]
    ).all()


def test_intervals_repeat_and_hold_the_mean():
    values = MATRIX["a"].to_numpy()
    assert interval(values) == interval(values)
    assert interval(values)[0] < values.mean() < interval(values)[1]
