"""The functions, arguments, flags, keys and columns that came with release 1.1."""

import inspect

import pytest

import qcyt
from tests.released.v1_0.user import ARRIVAL, answer, command, counts

SHIP = "--cranes --covers --max-step --twin-lift --column"
CHOICES = "dataset solvers instances latest best_known"


@pytest.mark.parametrize(
    ("function", "arguments"),
    [
        ("Instance", "cranes position gantry separation rail"),
        ("evaluate", "instance order cranes"),
        ("figures", CHOICES),
        ("generate", "cranes ranges"),
        ("makespans", "instance orders cranes"),
        ("read", "cranes covers max_step twin_lift columns"),
        ("run", "instances solvers"),
        ("tables", f"{CHOICES} variation"),
    ],
)
def test_a_function_takes_its_arguments(function, arguments):
    assert set(arguments.split()) <= set(inspect.signature(getattr(qcyt, function)).parameters)


@pytest.mark.parametrize(
    ("name", "flags"),
    [
        ("solve", f"{SHIP} --config-dir --variation --crane-chart"),
        ("check", f"{SHIP} --config-dir --variation"),
        ("fleet", f"{SHIP} --config-dir --variation --deadline"),
        ("convert", SHIP),
        ("run", "--fail-on-error"),
        ("report", "--latest --solvers --instances --best-known --variation"),
        ("logs", "FOLDER"),
        ("compile", ""),
    ],
)
def test_a_command_has_its_flags(name, flags):
    assert set(flags.split()) <= set(command(name, "--help").stdout.split())


def test_the_config_has_its_keys(tmp_path):
    keys = "cranes=2 covers=null max_step=1 twin_lift=true columns={} generator=null settings={}"
    keys += " unload=[1,9] reposition=[1,9] transport=[1,9] stack=[1,9] seeds=range(0,37)"
    grid = ["families=paper", "sizes=[[5,2,2]]", *keys.split()]
    rest = ["experiment=cranes", "solvers=[greedy]", "best_known=null", "ray.wait_seconds=5"]
    typed = [*(f"instances.{key}" for key in grid), *rest, "ray=slurm", f"output={tmp_path}"]
    assert 37 in counts("run", *typed, "--dry-run")


def test_objects_have_their_attributes():
    def solve(instance, run):
        assert run.report([0, 1], cranes=[1, 2], counters={"moves": 1}) == 5

    instance = qcyt.Instance(unload=[4, 5], position=[1, 3], gantry=1, rail=[1, 3]).with_cranes(2)
    assert (instance.cranes, instance.gantry, instance.separation) == (2, 1, 1)
    assert (list(instance.position), instance.rail) == ([1, 3], (1, 3))
    assert (instance.crane_starts[0].position, instance.crane_starts[0].ready) == (None, 0)
    result = qcyt.solve(instance, solver=solve)
    assert (result.schedule.assignment, result.schedule[1].crane) == ([1, 2], 2)
    assert (result.details, result.output) == ({"moves": 1}, "")


def test_the_json_answer_has_its_keys():
    found = answer("solve", ARRIVAL, "--cranes", 2, "--solver", "greedy", "--variation", 0.2)
    keys = "deepest_step hatch_returns handovers variation expected_makespan p90_makespan"
    assert {*keys.split(), "expected_saving"} <= set(found["summary"])
    assert {row["crane"] for row in found["schedule"]} == {1, 2}
