"""Steps, twins and covers, as `solve` and `check` show them."""

import json

import pytest

from tests.support import EXAMPLES, cli

TWINS = "cell,container,port,weight\n0010184,A,X,9\n0030184,B,X,9\n0020182,C,X,9\n"
TOWERS = "cell,port\n" + "".join(f"0020{row}{tier},X\n" for row in (1, 3) for tier in (82, 84, 86))


@pytest.fixture(autouse=True)
def _in_a_fresh_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def check(folder, ship, plan, *flags):
    (folder / "ship.csv").write_text(ship)
    (folder / "plan.csv").write_text("\n".join(plan))
    done = cli("check", "ship.csv", "plan.csv", "--solver", "listed", "--json", *flags)
    return json.loads(done.stdout)


@pytest.mark.parametrize(
    "plan",
    [
        ["container", "A+B", "C"],
        ["container", "b", "A", "C"],
        ["cell", "0020184", "0020182"],
        ["cell", "010184", "030184", "020182"],
    ],
)
def test_twins_have_one_row_or_two(tmp_path, plan):
    assert check(tmp_path, TWINS, plan, "--twin-lift")["saving"] == 0


@pytest.mark.parametrize(
    "plan",
    [
        ["container", "A", "A", "C"],
        ["container", "A+B", "A", "C"],
        ["container", "A", "C", "B"],
        ["container,crane", "A,1", "B,2", "C,1"],
    ],
)
def test_rows_that_cannot_be_one_twin_lift_are_two(tmp_path, plan):
    found = check(tmp_path, TWINS, plan, "--twin-lift", "--cranes", 2)
    assert "A+B is lifted 2 times" in found["error"]


def test_the_step_that_is_reported_is_the_least_that_the_rule_accepts(tmp_path):
    plan = ["cell", "0020186", "0020184", "0020386", "0020182", "0020384", "0020382"]
    assert check(tmp_path, TOWERS, plan)["plan"]["deepest_step"] == 2
    assert check(tmp_path, TOWERS, plan, "--max-step", 2)["valid"]
    assert check(tmp_path, TOWERS, plan, "--max-step", 1)["rule"] == "precedence"


@pytest.mark.parametrize("flags", [[], ["--max-step", 1], ["--terminal", "ours.yaml"]])
def test_the_summary_names_the_flag_unless_steps_are_limited(tmp_path, flags):
    (tmp_path / "ours.yaml").write_text("max_step: 2")
    said = cli("solve", EXAMPLES / "arrival.edi", "--solver", "listed", *flags).stdout
    assert "Deepest step" in said
    assert ("--max-step" in said) == (not flags)


def test_no_output_takes_the_place_of_the_covers():
    done = cli("solve", EXAMPLES / "arrival.edi", "--covers", "c.csv", "--out", "c.csv")
    assert (done.exit_code, "would overwrite" in done.stderr) == (2, True)
