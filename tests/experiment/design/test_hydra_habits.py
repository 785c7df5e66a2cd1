"""What a Hydra user types does what they expect, or says what to type instead."""

from operator import attrgetter

import pytest
import yaml

from qcyt.experiment.design.hydra_config import compose_config
from tests.support import cli, write_files


@pytest.fixture(autouse=True)
def own_experiment(own_folder, monkeypatch):
    monkeypatch.setenv("LIMIT", "2.5")
    monkeypatch.delenv("T", raising=False)
    mine = """
        # @package _global_
        output: out/${name}
        seeds: range(1, 4)
        instances: {families: [paper], sizes: [[5, 2]]}
    """
    write_files({"conf/experiment/mine.yaml": mine})


@pytest.mark.parametrize(
    ("typed", "key", "value"),
    [
        ("experiment=mine", "output", "out/mine"),
        ("experiment=mine name=second", "output", "out/second"),
        ("experiment=mine", "seeds", [1, 2, 3]),
        ("+experiment=quick", "output", "results/quick"),
        ("+experiment=quick ++name=007", "output", "results/007"),
        ("seeds=range(0,10)", "seeds", list(range(10))),
        ("seeds=choice(4,2) instances.seeds=${seeds}", "instances.seeds", [4, 2]),
        ("instances.sizes=[6,2],[9,3]", "instances.sizes", [(6, 2), (9, 3)]),
        ("time_limit=${oc.env:T,5}", "time_limit", 5),
        ("time_limit=${oc.env:LIMIT,5}", "time_limit", 2.5),
        ("seeds=${oc.env:T,5}", "seeds", [5]),
        ("output=o/${name}-${time_limit} time_limit=3", "output", "o/paper-3"),
        ("output=o/${name} name=${time_limit} time_limit=3", "output", "o/3"),
        ("name=${hydra:runtime.choices.ray}", "output", "results/local"),
        (r"output=o/\${name}", "output", "o/${name}"),
        ("instances.files=[${oc.env:T,a}/*.edi,b]", "instances.files", ["a/*.edi", "b"]),
    ],
)
def test_it_does_what_hydra_would(typed, key, value):
    assert attrgetter(key)(compose_config(typed.split())) == value


def test_a_solver_is_added_with_plus_and_a_setting_swept_by_a_range():
    typed = ["experiment=quick", "+solvers=auto", "solvers.ga.population=range(50,151,50)"]
    solvers = compose_config(typed).solvers
    assert set(solvers) == {"eea", "ga", "greedy", "auto"}
    assert solvers["ga"]["population"] == [50, 100, 150]


@pytest.mark.parametrize(
    ("typed", "status", "advice"),
    [
        ("hydra.run.dir=x", 0, "type output=FOLDER"),
        ("hydra/job_logging=disabled", 0, "has no effect"),
        ("output=${nmae}", 0, "refers to no key"),
        ("-m seeds=1,2", 0, ""),
        ("hydra/launcher=submitit_slurm", 2, "type ray=slurm"),
        ("--cfg job", 2, "--dry-run"),
        ("--config-name=mine", 2, "experiment=NAME"),
        ("time_limit=1,2", 2, "solvers.NAME.time_limit=1,2"),
        ("experiment=quick,mine", 2, "one at a time"),
        ("seeds=interval(0,1)", 2, "list the values"),
        ("seeds=range(0,1000000000)", 2, "more than 100,000"),
        ("output=${oc.env:T}", 2, "'T' not found"),
    ],
)
def test_or_else_it_says_what_to_type(typed, status, advice):
    done = cli("run", "experiment=mine", *typed.split(), "--dry-run")
    assert done.exit_code == status and advice in done.stderr


def test_a_dry_run_shows_the_resolved_config_and_the_runs():
    typed = ["experiment=mine", "name=x", "solvers=[ga]", "solvers.ga.elite=1,3", "--dry-run"]
    summary, config, instances, runs = cli("run", *typed).stdout.split("\n\n")
    assert summary.startswith("6 runs") and yaml.safe_load(config)["output"] == "out/x"
    assert instances == "Instances (1): paper-c5-t2-s0"
    assert runs.splitlines()[-1].split() == ["ga", "elite=3", "10", "1", "3", "3", "3"]
