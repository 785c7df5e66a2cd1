"""Choosing, renaming and ordering what a report covers."""

from datetime import UTC, datetime, timedelta

import pytest
from matplotlib.legend import Legend

import qcyt
from qcyt.cli.report import report_on
from qcyt.report.contents import Report
from tests.report.runs import INSTANCES, command, found, runs_of, variant
from tests.support import cli

EIGHT = INSTANCES[:8]
EARLIER = {"finished": datetime.now(UTC) - timedelta(hours=1)}


def sa(makespan, source, t0):
    return [found(makespan) | variant("sa", f"1+{source}", t0=t0)] * 8


@pytest.fixture(scope="module")
def edited(tmp_path_factory, dataset_of):
    """sa ran with two settings, was edited, and ran again with one. ga's runs were kept."""
    folder, ga = tmp_path_factory.mktemp("edited"), runs_of(EIGHT, ga=[130] * 8)
    before = runs_of(EIGHT, sa=sa(100, "fff", 5)) + runs_of(EIGHT, sa=sa(120, "fff", 9))
    first = [(one, name, own | EARLIER) for one, name, own in command(folder, before + ga)]
    second = command(folder, runs_of(EIGHT, sa=sa(110, "aaa", 5)) + ga, missing=[INSTANCES[8]])
    return dataset_of(folder, first + second[:8])


def solvers_of(report):
    return report.tables[0].frame["solver"].tolist()


def test_edits_are_counted_in_the_order_in_which_they_ran(edited):
    labels = ["sa (t0=5, edit 1)", "sa (t0=5, edit 2)", "sa (t0=9, edit 1)", "ga"]
    assert solvers_of(Report.of(edited)) == labels
    assert set(edited.runs["label"]) == set(labels)


def test_stated_versions_are_named(tmp_path, dataset_of):
    runs = [(INSTANCES[0], "sa", variant("sa", version)) for version in ("1+fff", "2+aaa")]
    assert set(dataset_of(tmp_path, runs).runs["label"]) == {"sa (version 1)", "sa (version 2)"}


def test_the_latest_command_includes_what_was_stored_before_it(edited):
    report = Report.of(edited, latest=True)
    summary = report.tables[0].frame
    assert summary[["solver", "runs"]].to_numpy().tolist() == [["sa", 8], ["ga", 8]]
    assert summary["excess (%)"].tolist() == pytest.approx([10, 30])  # over the first edit's 100
    assert "16 of the folder's 32 runs: the latest command" in report.findings[-1]
    assert report.findings[-1].endswith(f"qcyt report {edited.folder}")


@pytest.mark.parametrize(
    ("solvers", "labels"),
    [
        ("ga, sa (t0=9)", ["ga", "sa"]),
        ("ga=Genetic,sa(edit 1)=SA", ["Genetic", "SA (t0=5)", "SA (t0=9)"]),
        (["sa (t0=5, edit 2)=New", "sa (t0=5)"], ["New", "sa"]),
        ({"ga": "a=b, c", "sa (t0=5)": "SA"}, ["a=b, c", "SA (edit 1)", "SA (edit 2)"]),
    ],
)
def test_solvers_are_selected_renamed_and_ordered(edited, solvers, labels):
    tables = qcyt.tables(edited, solvers=solvers)
    assert tables["summary"]["solver"].tolist() == labels
    assert list(tables["by_instance"])[2:] == labels
    assert tables["ranking"]["mean rank"].is_monotonic_increasing


def test_instances_are_selected_by_pattern(edited):
    table = qcyt.tables(edited, instances="*-s[01], *s7")["by_instance"]
    assert table["instance"].tolist() == [INSTANCES[seed].name for seed in (0, 1, 7)]


@pytest.mark.parametrize(
    ("choices", "missing"),
    [({"latest": True}, 2), ({"solvers": "ga"}, 1), ({"solvers": "sa (t0=9)"}, 0)],
)
def test_missing_runs_follow_the_selection(edited, choices, missing):
    partial = [text for text in Report.of(edited, **choices).cautions if "partial" in text]
    assert partial == [f"The dataset is partial: {missing} runs are missing."] * bool(missing)


@pytest.mark.parametrize(
    ("choices", "message"),
    [
        ({"solvers": "gaa"}, "did you mean 'ga'"),
        ({"solvers": "sa (t0=9)", "latest": True}, "unknown solver"),
        ({"solvers": "ga="}, "empty name"),
        ({"solvers": []}, "empty name"),
        ({"solvers": [1]}, "list of texts"),
        ({"instances": "ship*"}, "no instance matches 'ship\\*'; there are: paper"),
        ({"variation": 20}, "from 0 to 1"),
    ],
)
def test_a_bad_choice_is_named(edited, choices, message):
    with pytest.raises(qcyt.InputError, match=message):
        qcyt.tables(edited, **choices)


def test_a_pilot_does_not_narrow_the_ranking(tmp_path, dataset_of):
    pilot = [found(140) | variant("a", limit=1)] * 3
    runs = runs_of(a=pilot) + runs_of(a=[100] * 8, b=[110] * 8)
    report = Report.of(dataset_of(tmp_path, runs))
    assert report.tables[0].frame["scored on"].tolist() == [8, 8, 0]
    assert report.ranking.beaten_by("b") == ["a (time_limit=10)"]
    assert "a (time_limit=1) ran on few instances" in " ".join(report.cautions)


def test_the_flags_and_the_end_of_a_run_select(edited, monkeypatch, capsys):
    published = []
    monkeypatch.setattr("qcyt.report.files.publish", published.append)
    flags = ["--latest", "--solvers", "ga,sa=Mine", "--instances", "*s1", "--variation", "0.1"]
    assert "This covers 2 of the folder's 32 runs" in cli("report", edited.folder, *flags).stdout
    report_on(edited, latest=True)
    assert "Time limit per run: 10 s." in capsys.readouterr().out
    assert [solvers_of(report) for report in published] == [["ga", "Mine"], ["sa", "ga"]]
    assert "variation" in [table.name for table in published[0].tables]


def test_figures_come_by_name_with_the_chosen_labels(edited):
    figure = qcyt.figures(edited.folder, latest=True, solvers="ga,sa=Mine")["profile"]
    assert [text.get_text() for text in figure.findobj(Legend)[0].texts] == ["ga", "Mine"]
    assert not (edited.folder / "report").exists()
