"""The names and columns of qcyt.tables, and the files of a report."""

import shutil
from pathlib import Path

import pandas as pd
import pytest
from pytest import approx

import qcyt
from tests.released.v1_0.user import DATA, LISTED, OPTIMUM, command, holds

MEANS = [
    *("solver", "runs", "scheduled", "proved", "hit limit", "excess (%)", "certified gap (%)"),
    *("time (s)", "primal integral (%)"),
]
SIZE = ["Instance", "C", "T"]
COLUMNS = {
    ("paper", "summary"): MEANS,
    ("paper", "by_size"): ["containers", *MEANS],
    ("paper", "ranking"): ["solver", "mean rank", "excess (%)", "low (%)", "high (%)"],
    ("paper", "pairs"): [
        *("first", "second", "wins", "ties", "losses", "both scheduled"),
        *("lead (%)", "low (%)", "high (%)", "p"),
    ],
    ("files", "instances"): [
        *("instance", "containers", "trucks", "solver", "runs", "scheduled", "proved"),
        *("best", "mean", "spread", "bound", "excess (%)", "time (s)"),
    ],
    ("files", "failures"): ["solver", "status", "runs", "example", "cause"],
    ("paper", "paper_3"): [
        *SIZE,
        "Makespan",
        "EEA (s)",
        "milp makespan",
        "milp (s)",
        "milp GAP (%)",
    ],
    ("paper", "paper_4"): [
        *(*SIZE, "Printed LB", "EEA", "Printed UB"),
        *("GAP LB/EEA (%)", "GAP EEA/UB (%)", "Valid LB"),
    ],
    ("paper", "paper_5"): [*SIZE, "EEA", "EEA (s)", "ga best", "ga mean", "ga (s)", "ga GAP (%)"],
    ("tripoli", "paper_6"): [
        *(*SIZE, "EEA", "ga mean", "As listed"),
        *("GAP EEA/listed (%)", "GAP ga/listed (%)"),
    ],
    ("paper", "published_3_to_5"): [
        *("C", "T", "LB", "EEA", "UB", "GA"),
        *("CPLEX (s)", "EEA (s)", "GA (s)"),
    ],
    ("tripoli", "published_6"): ["C", "T", "EEA", "GA", "Port"],
}


@pytest.fixture(scope="module")
def tables():
    return {name: qcyt.tables(DATA / "datasets" / name) for name in ("files", "paper", "tripoli")}


def means_by_solver(name):
    runs = pd.read_parquet(DATA / "datasets" / name / "runs")
    return runs.pivot_table("makespan", "instance", "solver")


@pytest.mark.parametrize(("dataset", "name"), COLUMNS)
def test_a_table_has_its_columns(tables, dataset, name):
    assert set(COLUMNS[dataset, name]) <= set(tables[dataset][name].columns)
    assert len(tables[dataset][name])


def test_several_families_give_a_table_by_family(generated_sweep):
    table = qcyt.tables(dataset=generated_sweep)["by_family"]
    assert {"family", *MEANS} <= set(table.columns)
    assert set(table["family"]) == set(generated_sweep.runs["family"])


def test_the_summaries_compare_solvers_that_scheduled_every_instance(tables):
    means = means_by_solver("tripoli")
    excess = approx(100 * (means["listed"] / means["eea"] - 1).mean())
    summary = tables["tripoli"]["summary"].set_index("solver")
    assert holds(summary.loc["listed"], {"runs": 6, "scheduled": 6, "excess (%)": excess})
    assert holds(summary.loc["eea"], {"proved": 6, "hit limit": 0, "certified gap (%)": 0})
    ranking = tables["tripoli"]["ranking"].set_index("solver")
    assert holds(ranking.loc["listed"], {"mean rank": 3, "excess (%)": excess})
    (pair,) = (
        tables["tripoli"]["pairs"].query("first == 'eea' and second == 'listed'").to_dict("records")
    )
    assert holds(pair, {"wins": 6, "ties": 0, "losses": 0, "both scheduled": 6, "lead (%)": excess})


def test_the_instances_table_has_each_solvers_result(tables):
    row = tables["files"]["instances"].set_index(["instance", "solver"]).loc["five", "listed"]
    assert holds(row, {"containers": 5, "trucks": 2, "runs": 1, "best": LISTED, "mean": LISTED})
    assert row["excess (%)"] == approx(100 * (LISTED / OPTIMUM - 1))


def test_the_failures_table_has_the_cause(tables):
    (row,) = tables["files"]["failures"].to_dict("records")
    assert holds(row, {"status": "crashed", "runs": 1, "example": "five"})
    assert "cannot count decimals" in row["cause"]


def test_the_papers_tables_use_its_gap(tables):
    means, table = means_by_solver("tripoli"), tables["tripoli"]["paper_6"].set_index("Instance")
    assert table["EEA"].to_dict() == means["eea"].to_dict()
    assert table["As listed"].to_dict() == means["listed"].to_dict()
    gaps = 100 * (1 - means["eea"] / means["listed"])
    assert table["GAP EEA/listed (%)"].to_dict() == approx(gaps.to_dict())
    assert holds(tables["tripoli"]["published_6"].iloc[0], {"EEA": 472, "GA": 503, "Port": 590})


def test_report_prints_the_tables_and_writes_them_with_the_figures_and_the_page(tables):
    shutil.copytree(DATA / "datasets" / "tripoli", "tripoli")
    assert "paper-c8-t3-s0" in command("report", "tripoli", "--all").stdout
    names = ["summary", "ranking", "pairs", "by_size", "instances", "failures", "paper_6"]
    figures = ["profile", "proved", "convergence", "size", "trucks", "gantt"]
    files = ["index.html", "findings.md", "tables/all.tex"]
    files += [f"tables/{name}.{suffix}" for name in names for suffix in ("md", "csv", "tex")]
    files += [f"figures/{name}.{suffix}" for name in figures for suffix in ("pdf", "svg", "png")]
    assert [name for name in files if not Path("tripoli/report", name).is_file()] == []
    summary = pd.read_csv("tripoli/report/tables/summary.csv")
    assert set(MEANS) <= set(summary.columns)
    assert list(summary["runs"]) == list(tables["tripoli"]["summary"]["runs"])
