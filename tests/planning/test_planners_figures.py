import json

import pytest

import qcyt
from tests.support import EXAMPLES, cli

FIGURE, ARRIVAL = EXAMPLES / "figure-6.json", EXAMPLES / "arrival.edi"


def test_a_ships_plan_has_cells_restows_a_summary_and_charts(tmp_path):
    charts = ["--gantt", tmp_path / "g.png", "--bay-view", tmp_path / "b.svg"]
    answer = json.loads(
        cli("solve", ARRIVAL, "--trucks", 4, "--time-limit", 0.3, "--json", *charts).stdout
    )
    assert [row["cell"] for row in answer["schedule"] if row["restow"]] == ["0020484"]
    assert answer["summary"]["bottleneck"] == "trucks"
    assert answer["makespan"] <= answer["summary"]["listed_makespan"]
    assert (tmp_path / "g.png").read_bytes().startswith(b"\x89PNG")
    assert "Bay 06" in (tmp_path / "b.svg").read_text()


def test_the_summary_of_figure_5():
    answer = json.loads(cli("solve", FIGURE, "--trucks", 1, "--solver", "listed", "--json").stdout)
    assert (answer["summary"]["crane_waiting"], answer["summary"]["truck_use"]) == (7, 26 / 29)


def test_a_ports_order_is_timed_and_compared(tmp_path):
    cells = [cell.lstrip("0") for cell in qcyt.read(ARRIVAL).cells]
    (tmp_path / "ours.csv").write_text("\n".join(["Cell", *cells]))
    options = ["--trucks", 4, "--time-limit", 0.3, "--json"]
    found = json.loads(cli("check", ARRIVAL, tmp_path / "ours.csv", *options).stdout)
    assert found["plan"]["makespan"] == qcyt.solve(qcyt.read(ARRIVAL, trucks=4), "listed").makespan
    assert found["saving"] == pytest.approx(
        1 - found["qcyt"]["makespan"] / found["plan"]["makespan"]
    )

    (tmp_path / "ours.csv").write_text("\n".join(["Cell", *cells[::-1]]))
    done = cli("check", ARRIVAL, tmp_path / "ours.csv", *options)
    assert (done.exit_code, json.loads(done.stdout)["rule"]) == (1, "precedence")


def test_more_trucks_never_show_a_worse_time_even_from_a_poor_solver(tmp_path):
    poor = ["--solver", "ga", "--set", "generations=1", "--plot", tmp_path / "f.png", "--json"]
    answer = json.loads(cli("fleet", ARRIVAL, "--trucks", "1-12", *poor).stdout)
    times = [size["makespan"] for size in answer["fleets"]]
    assert times == sorted(times, reverse=True)
    assert answer["smallest"] == 1 + sum(time > 1.01 * times[-1] for time in times)
    assert (tmp_path / "f.png").exists()
