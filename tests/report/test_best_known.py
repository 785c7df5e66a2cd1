"""Excess is over the best that is known, and a value stays with the content it is true for."""

import openpyxl
import pandas as pd
import pytest

import qcyt
from qcyt.dataset.best_known import read_best_known
from qcyt.dataset.published_best import CASES, published_cases
from qcyt.problem.internals import id_of
from qcyt.report.contents import Report
from tests.report.runs import INSTANCES, NOTHING, command, found, runs_of
from tests.support import cli, figure_6

ONE, TWO, THREE = INSTANCES[:3]
FILE = {"family": "file"}
# Kim and Park's k13, whose published optimum is 151.
K13 = "[10,10,5,0,2,1,1] [12,41,34,6,56,3,37,48,10,19] [2,2,2,3,3,5,6,7,7,10] [0,0] [1,6] "
K13 += "[1,2] [1,3] [2,3] [4,5] [8,9]"


def table(report, name):
    return next(one for one in report.tables if one.name == name)


def known(dataset, **choices):
    frame = qcyt.tables(dataset, **choices)["by_instance"]
    return dict(zip(frame["instance"], frame["best known"], strict=True))


@pytest.fixture(scope="module")
def three(tmp_path_factory, dataset_of):
    runs = runs_of(a=[2435, found(200, lower_bound=150), 300], b=[2500, 210, NOTHING])
    return dataset_of(tmp_path_factory.mktemp("three"), runs)


@pytest.mark.parametrize(
    "text",
    [
        "instance,makespan\n007,1950\nb,2.5\nopen,\n",
        "\ufeffMy values\n\nMakespan;Instance;Source\r\n1.950;007;x\r\n2,5;b;y\r\n",
    ],
)
def test_a_table_is_read_as_it_was_saved(tmp_path, text):
    (tmp_path / "best.csv").write_text(text, "utf-8")
    assert read_best_known(tmp_path / "best.csv") == {"007": 1950, "b": 2.5}


def test_a_workbook_is_read(tmp_path):
    book = openpyxl.Workbook()
    for row in ["instance", "makespan"], [13, 151]:
        book.active.append(row)
    book.save(tmp_path / "best.xlsx")
    assert read_best_known(tmp_path / "best.xlsx") == {"13": 151}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("name,makespan\na,1", "both the columns instance and makespan"),
        ("instance,makespan,makespan\na,1,2", "several columns"),
        ("instance,makespan\na,soon", "row 2, column 'makespan': 'soon' is not a number"),
        ("instance,makespan\na,0", "row 2: the makespan must be above 0"),
        ("instance,makespan\n,5", "row 2: the instance is missing"),
        ("instance,makespan\na,5\na,6", "row 3: an earlier row"),
        ("instance,makespan\na,", "no row has a makespan"),
        ("instance,makespan\nЩщщ,5", "not UTF-8; save the table as UTF-8"),
    ],
)
def test_a_bad_table_is_refused_with_its_place(tmp_path, three, text, message):
    (tmp_path / "best.csv").write_text(text, "cp1251")
    result = cli("report", three.folder, "--best-known", tmp_path / "best.csv")
    assert result.exit_code and "best.csv: " in result.stderr and message in result.stderr


def test_excess_and_the_integral_are_over_the_users_value(three):
    report = Report.of(three, solvers="a", instances=ONE.name, best_known={ONE.name: 1950})
    (row,) = table(report, "summary").frame.to_dict("records")
    assert row["excess (%)"] == pytest.approx(100 * 485 / 1950)
    assert row["primal integral (%)"] == pytest.approx(100 * 485 / 2435)
    assert "the best known is the best in your table." in table(report, "summary").note
    assert "mean excess over the best in your table is 24.87%" in report.findings[1]


def test_solvers_stand_across_beside_the_best_known_and_a_record_is_marked(three):
    report = Report.of(three, best_known={ONE.name: 1950, TWO.name: 205})
    across = table(report, "by_instance")
    assert across.headings == ["instance", "best known", "from", "new record", "a", "b"]
    assert [row[1:] for row in across.shown_rows()] == [
        ("1950", "your table", "", "2435", "2500"),
        ("205", "your table", "200", "200", "210"),
        ("300", "this dataset", "", "300", "n/a"),
    ]
    assert report.findings[1] == f"New record: 200 on {TWO.name} by a, against 205 (your table)."
    (row,) = table(report, "by_class").frame.to_numpy().tolist()
    assert row[:2] == ["paper-c5", 2]
    assert row[2:] == pytest.approx([2155 / 2, 50 * 485 / 1950, 50 * 550 / 1950 + 2.5])


def test_a_value_below_a_bound_and_rows_without_an_instance_are_cautions(three, caplog):
    values = {TWO.name: 140, "elsewhere": 1, THREE.name: 290, id_of(THREE): 280}
    unmatched, clashing, below = Report.of(three, best_known=values).cautions[-3:]
    assert unmatched.endswith("match no instance: elsewhere.")
    assert "contradict" in clashing and id_of(THREE) in clashing
    assert f"140 for {TWO.name} (bound 150)" in below
    qcyt.tables(three, best_known=values)
    assert caplog.messages == [unmatched, clashing, below]


def test_rows_match_by_name_file_name_or_id(tmp_path, dataset_of):
    names = ["br17.atsp", "br17.10.sop", "Ship", "other", "ft53.sop"]
    runs = runs_of(a=[found(99, instance=name, **FILE) for name in names])
    values = {"br17": 1, "br17.10": 2, "ship.json.gz": 3, id_of(INSTANCES[3]): 4, "ft53.atsp": 5}
    assert known(dataset_of(tmp_path, runs), best_known=values) == dict(
        zip(names, [1, 2, 3, 4, 99], strict=True)
    )


def test_later_tables_go_before_earlier_ones_and_the_flag_before_all(tmp_path, dataset_of):
    runs, names = runs_of(a=[99] * 3), [ONE.name, TWO.name, THREE.name]
    command(tmp_path, runs, best_known=dict.fromkeys(names, 10))
    command(tmp_path, runs, best_known=dict.fromkeys(names[1:], 20))
    dataset = dataset_of(tmp_path, command(tmp_path, runs))
    assert list(known(dataset, best_known={THREE.name: 30}).values()) == [10, 20, 30]


def test_a_value_does_not_pass_to_a_changed_file_of_the_same_name(tmp_path, dataset_of):
    old, new = (figure_6(name="ship").with_trucks(trucks) for trucks in (1, 2))
    runs = command(tmp_path, runs_of([old], a=[99]), best_known={"ship": 50})
    dataset = dataset_of(tmp_path, runs + command(tmp_path, runs_of([new], a=[80])))
    assert list(known(dataset).values()) == [50, 80]
    assert known(dataset, latest=True) == {"ship": 80}
    assert known(dataset, latest=True, best_known={"ship": 70}) == {"ship": 70}
    assert "match several instances" in Report.of(dataset, best_known={"ship": 70}).cautions[-1]


def test_a_published_value_follows_the_content_and_is_credited(tmp_path, dataset_of):
    for name, text in {"data-13": K13, "k13": K13.replace("[1,6]", "[1,7]")}.items():
        (tmp_path / f"{name}.txt").write_text(text)
    cases = [qcyt.read(tmp_path / name) for name in ("data-13.txt", "k13.txt")]
    runs = runs_of(cases, a=[found(160, **FILE), found(170, instance="moved", **FILE)])
    dataset = dataset_of(tmp_path / "runs", runs)
    report = Report.of(dataset)
    assert table(report, "by_instance").shown_rows() == [
        ("k13", "151", "published", "160"),
        ("moved", "170", "this dataset", "170"),
    ]
    assert "Kim and Park (2004)" in table(report, "by_instance").note
    assert table(report, "by_class").frame["class"].tolist() == ["Kim and Park", "files", "all"]
    assert Report.of(dataset, instances="k13").scores.best_in_words == "the published best"
    assert known(dataset, best_known={"k13": 155})["k13"] == 155


def test_every_published_content_has_one_value():
    cases = pd.read_csv(CASES, dtype={"instance_id": str})
    assert cases["instance_id"].str.fullmatch("[0-9a-f]{16}").all()
    assert cases.groupby("instance_id")["makespan"].nunique().max() == 1
    assert published_cases().set_index("case")["makespan"]["ftv70.atsp"] == 1950
