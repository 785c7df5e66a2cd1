import pytest

import qcyt
from qcyt.dataset.ids import digest
from qcyt.experiment.design.hydra_config import compose_config
from qcyt.experiment.design.run_list import RunList
from tests.support import EXAMPLES, ROOT, cli


def run_list(*overrides, config_dir=None):
    return RunList.of(compose_config(overrides, config_dir))


def run_ids(*overrides):
    return {run.id for run in run_list("experiment=quick", *overrides).missing(())}


def test_the_default_is_the_papers_experiment():
    paper = run_list()
    seeds = {variant.label: len(variant.seeds) for variant in paper.variants}
    assert (len(paper.cases), paper.config.output) == (20, "results/paper")
    assert seeds == {"milp_paper": 1, "milp": 1, "eea": 1, "ga": 10}


@pytest.mark.parametrize(
    "path", sorted((ROOT / "conf" / "experiment").iterdir()), ids=lambda p: p.stem
)
def test_every_built_in_experiment_has_runs(path):
    assert len(run_list(f"experiment={path.stem}")) > 0


def test_a_grid_replaces_the_experiments_sizes():
    grid = run_list("instances.containers=[8,50]", "instances.trucks=2,3", "instances.seeds=4")
    assert [case.name for case in grid.cases][::3] == ["paper-c8-t2-s4", "paper-c50-t3-s4"]


def test_files_keep_their_own_trucks_and_awkward_paths(tmp_path):
    path = tmp_path / "a=é [1],${x}.json"
    path.write_bytes((EXAMPLES / "figure-6.json").read_bytes())
    found = run_list(f"instances.files={path}", "output=out=é/${x}")
    assert ([case.trucks for case in found.cases], found.config.output) == ([2], "out=é/${x}")


def test_a_list_sweeps_one_solver_alone():
    variants = run_list("solvers=[ga,greedy]", "solvers.ga.population=[50,100,200]").variants
    assert [getattr(v.solver, "population", None) for v in variants] == [50, 100, 200, None]


def test_identity_covers_what_can_change_a_result_and_nothing_else():
    same = ["ray.cpus=1", "output=elsewhere", "time_limit=2.0", "solvers=[greedy,ga,eea]"]
    assert run_ids(*same) == run_ids() < run_ids("seeds=[0,1,2,3]")
    assert run_ids().isdisjoint(run_ids("time_limit=3"))
    assert run_ids("solvers=[ga]").isdisjoint(run_ids("solvers=[ga]", "solvers.ga.elite=3"))
    assert digest({"a": 1, "b": 2.0}) == digest({"b": 2, "a": 1})


@pytest.mark.parametrize(
    ("overrides", "message"),
    [
        (["time_limt=5"], "did you mean 'time_limit'"),
        (["+typo=1"], "unknown key 'typo'"),
        (["instances.contaners=[5]"], "did you mean 'instances.containers'"),
        (["experiment=papr"], "did you mean 'paper'"),
        (["solvers=[eaa]"], "did you mean 'eea'"),
        (["solvers=[]"], "nothing to run"),
        (["solvers.ga.populaton=5"], "did you mean 'population'"),
        (["solvers=[eea]", "solvers.ga.elite=1"], "ga is not among"),
        (["time_limit=-1"], "time_limit=-1"),
        (["instances.trucks=[0]"], "instances.trucks"),
        (["instances.files=nowhere/*.json"], "no file matches"),
        (["seeds=[1"], "seeds"),
        (["quick"], "key=value"),
        (["solvers.mine.python=nowhere.py:solve"], "nowhere.py: cannot be read"),
        (["solvers.mine.command=[no-such-program]"], "is not there"),
    ],
)
def test_bad_configs_get_one_message(overrides, message):
    done = cli("run", "--dry-run", *overrides)
    assert (done.exit_code, len(done.stderr.splitlines())) == (2, 1)
    assert message in done.stderr


def test_a_config_that_a_built_in_would_hide_is_refused(tmp_path):
    (tmp_path / "experiment").mkdir()
    (tmp_path / "experiment" / "paper.yaml").write_text("# @package _global_\n")
    with pytest.raises(qcyt.InputError, match="rename it"):
        run_list(config_dir=tmp_path)


def test_a_dry_run_counts_and_writes_nothing(tmp_path):
    done = cli("run", "experiment=quick", "ray.cpus=2", f"output={tmp_path / 'out'}", "--dry-run")
    assert "20 runs, 20 of them to do, in at most 48 CPU seconds" in done.stdout
    assert not (tmp_path / "out").exists()


def test_the_starters_solvers_pass_the_contract_test_and_a_liar_fails(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert (cli("init").exit_code, cli("init").exit_code) == (0, 2)
    assert "72 runs" in cli("run", "experiment=mine", "--dry-run").stdout
    assert [cli("test-solver", name).exit_code for name in ("restarts", "longest_first")] == [0, 0]
    (tmp_path / "lazy.py").write_text("def solve(instance, run):\n    run.report(instance.ids)\n")
    done = cli("test-solver", "lazy", "solvers.lazy.python=lazy.py:solve")
    assert done.exit_code == 1
    assert "FAIL  precedences against the listed order" in done.stdout
