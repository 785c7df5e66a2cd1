"""A user's solver in the user's own process."""

import json
import random
import threading

import pytest

import qcyt
from tests.support import EXAMPLES, cli, figure_6, write_files

pytestmark = pytest.mark.usefixtures("own_folder")


def test_a_function_runs_on_the_callers_thread_and_leaves_its_randomness_alone():
    def solve(instance, run, heat):
        facts = {"thread": threading.get_ident(), "draw": random.random(), "heat": heat}
        return run.report(instance.ids, counters=facts)

    before = random.getstate()
    result = qcyt.solve(figure_6(), solver=solve, seed=4, settings={"heat": 2})
    facts = {"thread": threading.get_ident(), "draw": random.Random(4).random(), "heat": 2}
    assert (result.makespan, result.details, random.getstate()) == (22, facts, before)


def test_its_errors_are_raised_and_its_settings_checked():
    class Broken:
        def __init__(self, heat=1):
            self.heat = heat

        def solve(self, instance, run):
            raise KeyError(self.heat)

    with pytest.raises(KeyError, match="7"):
        qcyt.solve(figure_6(), Broken, settings={"heat": 7})
    with pytest.raises(qcyt.InputError, match="did you mean 'heat'"):
        qcyt.solve(figure_6(), Broken, settings={"haet": 7})


def test_the_commands_know_the_users_solvers_and_prints_spoil_no_json():
    cli("init")
    code = "print('hi')\ndef solve(instance, run, n):\n print(n + 1)\n return instance.ids"
    write_files({"mine.py": code})
    for name, settings, said in [
        ("restarts", ["--set", "tries=2,3"], "this run has {'tries': 2}"),
        ("longest_first", [], ""),
        ("mine.py:solve", ["--set", "n=1"], "hi\n2\n"),
    ]:
        done = cli("solve", EXAMPLES / "figure-6.json", "--solver", name, *settings, "--json")
        assert json.loads(done.stdout)["makespan"] > 0 and said in done.stderr
    assert "did you mean 'restarts'" in cli("solve", "data/times.csv", "--solver", "restart").stderr


@pytest.mark.parametrize(
    ("definition", "target", "message"),
    [
        ("def solve(instance, run, heat=1): pass", "solve", "'haet'; did you mean 'heat'"),
        ("class Solve:\n def __init__(self, heat=1): pass", "Solve", "did you mean 'heat'"),
        ("@timed\ndef solve(instance, run, heat=1): pass", "solve", "did you mean 'heat'"),
        ("def solve(instance, run, haet, moves): pass", "solve", "'moves' is missing"),
        ("def solve(instance, run): pass", "slove", "did you mean 'solve'"),
        ("def solve(instance, run, **settings): pass", "solve", None),
        ("import only_on_the_nodes", "solve", None),
    ],
)
def test_a_misspelt_setting_is_refused_before_the_sweep(definition, target, message):
    timed = "import functools\ntimed = lambda f: functools.wraps(f)(lambda *a, **k: f(*a, **k))\n"
    write_files({"mine.py": timed + definition})
    mine = ["solvers=[mine]", f"solvers.mine.python=mine.py:{target}", "solvers.mine.haet=2"]
    done = cli("run", "experiment=quick", *mine, "--dry-run")
    assert done.exit_code == (2 if message else 0) and (message or "") in done.stderr
