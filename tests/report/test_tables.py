import pytest

import qcyt
from qcyt.report.contents import Report
from tests.report.runs import INSTANCES, NOTHING, found, refused
from tests.support import cli


def test_means_say_what_they_cover_and_keep_time_outs(tmp_path, dataset_of):
    one, two = INSTANCES[:2]
    runs = [(one, "a", found(100, lower_bound=90)), (two, "a", found(100, lower_bound=70))]
    runs += [(one, "b", found(125, at=5)), (two, "b", NOTHING)]
    tables = qcyt.tables(dataset_of(tmp_path, runs))
    a, b = tables["summary"].to_dict("records")
    assert (a["solver"], a["certified gap (%)"], a["primal integral (%)"]) == (
        "a",
        pytest.approx(10),  # on the one instance where b has a gap too
        0,
    )
    assert (b["runs"], b["scheduled"], b["excess (%)"], b["time (s)"]) == (2, 1, 25, 6)
    assert b["primal integral (%)"] == pytest.approx((0.5 * 100 + 0.5 * 20 + 100) / 2)
    assert tables["failures"][["solver", "status", "runs"]].to_numpy().tolist() == [
        ["b", "timeout", 1]
    ]


def test_seeds_are_aggregated_before_any_test(tmp_path, dataset_of):
    runs = [(INSTANCES[0], "a", found(100 + seed)) for seed in range(20)] + [
        (INSTANCES[0], "b", found(200))
    ]
    report = Report.of(dataset_of(tmp_path, runs))
    assert "wins on 1, ties on 0 and loses on 0 of 1 instances" in report.findings[1]
    assert "too thin" in report.findings[1] and "not surely" in report.findings[0]


def test_a_clear_winner_and_unequal_conditions_are_both_said(tmp_path, dataset_of):
    runs = [(instance, "a", found(100)) for instance in INSTANCES[:8]]
    other = {"hardware": "an abacus", "time_limit": 1}
    runs += [(instance, "b", found(110 + k, **other)) for k, instance in enumerate(INSTANCES[:8])]
    report = Report.of(dataset_of(tmp_path, runs))
    assert report.findings[0] == "a wins."
    assert [caution.partition(":")[0][9:] for caution in report.cautions] == [
        "different hardware",
        "different budgets",
    ]


def test_a_refuted_bound_is_never_counted(tmp_path, dataset_of):
    liar = found(120, lower_bound=120, status="optimal")
    tables = qcyt.tables(
        dataset_of(tmp_path, [(INSTANCES[0], "liar", liar), (INSTANCES[0], "b", found(100))])
    )
    assert tables["summary"].set_index("solver").loc["liar", ["scheduled", "proved"]].tolist() == [
        0,
        0,
    ]
    assert "refuted" in tables["failures"]["cause"][0]


def test_the_papers_tables_use_its_gap_and_show_time_outs(tmp_path, dataset_of):
    one, two = INSTANCES[:2]
    proved = {"status": "optimal", "lower_bound": 80}
    runs = [(one, "eea", found(80, seconds=1, **proved)), (two, "eea", found(90, hit_limit=True))]
    runs += [(one, "milp", found(80, seconds=4, **proved)), (two, "milp", NOTHING)]
    runs += [(one, "ga", found(90)), (one, "ga", found(110)), (one, "listed", found(160))]
    tables = qcyt.tables(dataset_of(tmp_path, runs))
    assert tables["paper_3"]["Makespan"].tolist() == [80, "90*"]
    assert tables["paper_3"]["milp (s)"].tolist() == [4, "time-out"]
    assert tables["paper_3"]["milp GAP (%)"][0] == 75
    assert tables["paper_5"]["ga GAP (%)"][0] == 20
    assert tables["paper_6"]["GAP EEA/listed (%)"][0] == 50
    assert tables["published_6"]["Port"][1] == 737


@pytest.mark.parametrize(
    "runs",
    [[], [(INSTANCES[0], "eea", NOTHING)], [(INSTANCES[0], "eea", refused())]],
    ids=["empty", "no schedule", "refused"],
)
def test_a_dataset_with_nothing_to_show_still_reports(tmp_path, dataset_of, runs):
    dataset_of(tmp_path, runs)
    assert "No run has" in cli("report", tmp_path).stdout
    assert "nothing to draw" in (tmp_path / "report" / "index.html").read_text()
