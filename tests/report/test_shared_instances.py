"""What stands side by side covers the same instances, and a refusal is no attempt."""

import numpy as np
import pytest

import qcyt
from qcyt.report.contents import Report
from qcyt.report.figures.all_figures import all_figures
from tests.report.runs import INSTANCES, NOTHING, found, refused, runs_of

MEANS = ["excess (%)", "certified gap (%)", "time (s)", "primal integral (%)"]
EASY = found(100, lower_bound=100, status="optimal")
HARD = found(200, at=5, lower_bound=100, seconds=10)


def lines(axes):
    return [np.asarray(line.get_ydata(), float).tolist() for line in axes.lines]


@pytest.fixture(scope="module", params=["too_large", "unsupported", "missing"])
def twins(request, tmp_path_factory, dataset_of):
    """a and b do exactly alike, except that b does not attempt the hard instances."""
    instances = [qcyt.generate("paper", 5, trucks, seed) for seed in (0, 1, 2) for trucks in (1, 2)]
    absent = None if request.param == "missing" else refused(request.param)
    runs = runs_of(instances, a=[EASY] * 4 + [HARD] * 2, b=[EASY] * 4 + [absent] * 2)
    for number, (instance, solver, run) in enumerate(runs):
        family = "crane" if instance in instances[:2] else "paper"
        runs[number] = (instance, solver, run | {"family": family})
    return dataset_of(tmp_path_factory.mktemp("twins"), runs)


@pytest.mark.parametrize("name", ["summary", "by_size", "by_family"])
def test_equal_solvers_have_equal_means(twins, name):
    table = qcyt.tables(twins)[name]
    assert table[MEANS].drop_duplicates().to_numpy().tolist() == [[0, 0, 2, 0]]
    own = table[table["solver"] == "a"]
    assert own[["runs", "timed on", "scored on"]].sum().tolist() == [6, 4, 4]


def test_what_was_not_attempted_is_no_loss_and_is_named(twins):
    tables = qcyt.tables(twins)
    assert tables["ranking"]["mean rank"].tolist() == [1.5, 1.5]
    assert tables["pairs"].loc[0, ["wins", "ties", "losses", "left out"]].tolist() == [0, 4, 0, 2]
    assert tables["instances"]["time (s)"].min() == 2
    findings = " ".join(Report.of(twins).findings)
    assert "4 of 6 instances; the rest were not attempted by b" in findings
    assert "mean certified gap is 0.00%" in findings


def test_equal_solvers_have_equal_lines(twins):
    report = Report.of(twins)
    for drawn in list(all_figures(report.scores, report.ranking.labels))[:-1]:
        for axes in drawn.figure.axes:
            a, b = lines(axes)
            assert a == b, drawn.name
        assert "4 of 6 instances" in drawn.figure.get_suptitle(), drawn.name


def test_an_attempt_without_a_schedule_ranks_last_and_takes_time(tmp_path, dataset_of):
    runs = runs_of(a=[110, 110, 110], b=[100, NOTHING, NOTHING])
    tables = qcyt.tables(dataset_of(tmp_path, runs))
    a, b = tables["summary"].to_dict("records")
    assert (a["solver"], a["excess (%)"], a["scored on"]) == ("a", pytest.approx(10), 1)
    assert (b["time (s)"], b["timed on"]) == (pytest.approx(22 / 3), 3)


def test_an_instance_with_more_seeds_weighs_no_more(tmp_path, dataset_of):
    runs = runs_of(a=[EASY, HARD], b=[EASY, HARD]) + runs_of(b=[EASY]) * 5
    report = Report.of(dataset_of(tmp_path, runs))
    a, b = report.tables[0].frame[MEANS].to_numpy().tolist()
    assert a == b
    figures = {one.name: one.figure for one in all_figures(report.scores, report.ranking.labels)}
    a, b = lines(figures["convergence"].axes[0])
    assert a == pytest.approx(b)


@pytest.mark.parametrize("successes", [0, 1])
@pytest.mark.parametrize("rest", [refused(), NOTHING], ids=["refuses", "fails"])
def test_one_hopeless_solver_does_not_blank_the_others(tmp_path, dataset_of, rest, successes):
    hopeless = [130] * successes + [rest] * (10 - successes)
    report = Report.of(dataset_of(tmp_path, runs_of(a=[100] * 10, b=[110] * 10, c=hopeless)))
    a, b, c = report.tables[0].frame.to_dict("records")
    assert (a["scored on"], b["scored on"], c["scored on"]) == (10, 10, 0)
    assert b["excess (%)"] == pytest.approx(10) and np.isnan(c["excess (%)"])
    assert c["timed on"] == (10 if rest is NOTHING else 0)
    assert report.findings[0].startswith("a wins")
    assert "c is left out" in " ".join(report.findings)
    assert len(list(all_figures(report.scores, report.ranking.labels))) == 5


def test_solvers_with_no_instance_in_common_are_not_compared(tmp_path, dataset_of):
    report = Report.of(dataset_of(tmp_path, runs_of(a=[100, refused()], b=[refused(), 100])))
    assert "cannot be compared" in report.findings[0]


def test_the_papers_tables_show_what_was_left_out(tmp_path, dataset_of):
    runs = runs_of(eea=[EASY, EASY], ga=[110, refused("unsupported"), 110], listed=[120] * 3)
    report = Report.of(dataset_of(tmp_path, [*runs, (INSTANCES[0], "ga", NOTHING)]))
    tables = {table.name: table for table in report.tables}
    assert tables["paper_6"].frame["ga mean"].tolist() == [110, "unsupported"]
    assert "The EEA ran 2 of the 3 instances" in tables["paper_5"].note
    assert tables["paper_5"].frame["ga GAP (%)"].isna().all()
