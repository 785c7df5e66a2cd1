"""Config files and keys, through the number of runs that `qcyt run --dry-run` counts."""

import socket
from pathlib import Path

import pytest

import qcyt
from tests.released.v1_0.user import ARRIVAL, DATA, command, counts, written

SOLVERS = "auto,exact,search,cpsat,milp,milp_paper,eea,ga,greedy,listed"
# 37 instances and one run on each, so that no count is met by chance.
GRID = ["experiment=quick", "solvers=[greedy]", f"instances.seeds={list(range(37))}"]
GRID += ["instances.sizes=[[5,2]]"]


def dry_run(*overrides):
    return counts("run", *overrides, "--dry-run")


@pytest.mark.parametrize(
    ("overrides", "runs"),
    [
        ("", 20 * 7),
        ("experiment=paper", 20 * 7),
        ("experiment=quick", 4 * 7),
        ("experiment=tripoli", 6 * 7),
        ("experiment=ships", 8 * 7),
        ("experiment=comparison instances.families=paper", 5 * 7),
        ("instances=paper", 20 * 7),
        ("instances=tripoli", 6 * 7),
        ("instances=examples", 8 * 7),
        ("instances=families instances.families=paper", 5 * 7),
        ("instances=generated instances.containers=5,6 instances.trucks=2", 2 * 7),
    ],
)
def test_each_built_in_config_has_its_instances(overrides, runs):
    assert runs in dry_run(*overrides.split(), "solvers=[ga]", "seeds=[0,1,2,3,4,5,6]")


@pytest.mark.parametrize(
    ("experiment", "runs"), [("paper", 260), ("quick", 20), ("tripoli", 72), ("ships", 24)]
)
def test_each_built_in_experiment_has_its_runs_and_a_dry_run_stores_none(experiment, runs):
    assert runs in dry_run(f"experiment={experiment}")
    assert not list(Path().rglob("*.parquet"))


@pytest.mark.parametrize(
    ("overrides", "times"),
    [
        ("instances.families=[crane,truck,paper]", 3),
        ("instances.sizes=[[5,2],[6,3]]", 2),
        ("instances.containers=[5,6,7] instances.trucks=[2,3]", 6),
        ("instances.loads=[0.5,1.5]", 2),
        (f"solvers=[{SOLVERS}] seeds=3", 10),
        ("solvers=[ga,greedy] seeds=1,2", 3),
        ("solvers=[auto] solvers.auto.memory_mb=[256,512]", 2),
        ("solvers=[exact] solvers.exact.memory_mb=[256,512]", 2),
        ("solvers=[search] solvers.search.rounds=[1,2]", 2),
        ("solvers=[milp] solvers.milp.formulation=strong,paper solvers.milp.backend=highs,cbc", 4),
        ("solvers=[milp_paper] solvers.milp_paper.backend=highs,cbc", 2),
        ("solvers=[ga] solvers.ga.population=[10,20] solvers.ga.generations=[1,2]", 4),
        ("solvers=[ga] solvers.ga.crossover=0,1 solvers.ga.mutation=0,1 solvers.ga.elite=0,1", 8),
        ("solvers=[eea] solvers.eea.threads=[1,all] solvers.eea.time_limit=[1,2]", 4),
    ],
)
def test_a_list_multiplies_the_runs(overrides, times):
    assert 37 * times in dry_run(*GRID, "seeds=0", *overrides.split())


@pytest.mark.parametrize(
    ("overrides", "seconds"),
    [("", 11), ("threads=2", 22), ("threads=all ray=local ray.cpus=3", 33)],
)
def test_the_budget_keys_give_the_worst_cpu_time(overrides, seconds):
    budget = ["solvers=[auto]", "seeds=0", "time_limit=11", "memory_mb=512", *overrides.split()]
    assert 37 * seconds in dry_run(*GRID, *budget)


def test_a_dry_run_takes_the_cluster_keys():
    with socket.socket() as unused:
        unused.bind(("127.0.0.1", 0))
        address = f"ray.address=127.0.0.1:{unused.getsockname()[1]}"
        assert 37 in dry_run(*GRID, "ray=cluster", address)


def test_files_are_globbed_and_tried_with_each_fleet():
    for seed in range(13):
        qcyt.write(qcyt.generate("paper", 3, 1, seed), f"case-{seed}.json")
    assert 39 in dry_run(*GRID, "instances.files=case-*.json", "instances.trucks=[1,2,3]")


@pytest.mark.parametrize(
    ("key", "good", "bad"),
    [
        ("port", "CYLMS", "ZZZZZ"),
        ("bays", "1-3", "90-99"),
        ("terminal", DATA / "terminal.yaml", "missing.yaml"),
        ("yard", "yard.csv", "missing.csv"),
    ],
)
def test_a_ship_key_reaches_the_reader(key, good, bad):
    written("yard.csv", "container,block\nDEMU1002474,C\n")
    ships = [*GRID, f"instances.files={ARRIVAL}", f"instances.trucks={list(range(1, 14))}"]
    assert 13 in dry_run(*ships, f"instances.{key}={good}")
    assert bad in command("run", *ships, f"instances.{key}={bad}", "--dry-run", status=2).stderr


def test_own_configs_are_found_in_conf_or_by_the_flag(project):
    assert 48 in dry_run("experiment=every_family")
    (project / "conf").rename("elsewhere")
    assert 48 in dry_run("experiment=every_family", "--config-dir", "elsewhere")


def test_a_misspelt_key_exits_with_2():
    assert "time_limt" in command("run", "time_limt=1", "--dry-run", status=2).stderr


def test_init_writes_a_starter_that_can_be_planned_and_run(monkeypatch):
    command("init", "starter")
    command("init")
    assert Path("conf/experiment/mine.yaml").is_file()
    monkeypatch.chdir("starter")
    assert qcyt.read("data/arrival.edi", yard="data/yard.csv").containers == 69
    assert qcyt.read("data/feeder.csv", port="LBKYE").containers == 57
    assert qcyt.read("data/times.csv").containers == 8
    assert qcyt.read("data/figure-6.json").containers == 3
    assert 37 * 2 in dry_run(*GRID, "solvers=[restarts,longest_first]", "seeds=0")
    assert dry_run("experiment=mine")
