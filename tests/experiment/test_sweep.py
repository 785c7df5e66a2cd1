"""Sweeps on a real Ray."""

import json
import shutil

import pandas as pd
import pytest

import qcyt
from qcyt.dataset.writer import writing
from qcyt.experiment import sweep
from tests.support import ROOT, cli

pytestmark = pytest.mark.usefixtures("shared_ray")

MISBEHAVE = f"{ROOT}/tests/data/misbehaving.py:misbehave"
SMALL = ("experiment=quick", "instances.sizes=[[6,2]]")


def test_rows_can_be_read_without_qcyt_and_pass_verification(tmp_path):
    qcyt.run("experiment=quick", output=tmp_path)
    runs = pd.read_parquet(tmp_path / "runs")
    promised = "run_id instance instance_id containers trucks solver params seed status makespan"
    assert {*promised.split(), "lower_bound", "seconds", "cpu_seconds", "order", "error"} < {*runs}
    assert (len(runs), runs["run_id"].nunique(), runs["error"].count()) == (20, 20, 0)
    assert (runs["seconds"] > 0).all()
    assert json.loads(runs["software"][0])["qcyt"] == qcyt.__version__
    assert cli("verify", tmp_path).stdout == "20 runs checked, 0 faults\n"


def test_only_what_is_missing_runs_and_a_finished_sweep_needs_no_ray(tmp_path, monkeypatch):
    first = qcyt.run(*SMALL, output=tmp_path).runs.set_index("run_id")["finished"]
    more = qcyt.run(*SMALL, "seeds=[0,1,2,3]", output=tmp_path).runs.set_index("run_id")["finished"]
    assert (len(first), len(more)) == (5, 6)
    assert more[first.index].equals(first)
    monkeypatch.setattr(sweep, "connect", lambda *_: pytest.fail("Ray was started"))
    assert len(qcyt.run(*SMALL, output=tmp_path).runs) == 6


def test_a_changed_setting_gets_its_own_label(tmp_path):
    qcyt.run(*SMALL, "solvers=[ga]", output=tmp_path)
    dataset = qcyt.run(*SMALL, "solvers=[ga]", "solvers.ga.population=20", output=tmp_path)
    solvers = set(qcyt.tables(dataset)["summary"]["solver"])
    assert solvers == {"ga (population=100)", "ga (population=20)"}


def test_failures_become_rows_and_the_sweep_goes_on(tmp_path, caplog):
    hows = "[segfault,hang,eat_memory,false_proof]"
    bad = [
        f"solvers.bad.python='{MISBEHAVE}'",
        f"solvers.bad.how={hows}",
        "solvers.bad.seeded=false",
    ]
    bad += [f"solvers.bad.note='{tmp_path / 'pids'}'", "solvers=[bad,exact,cpsat,milp]"]
    limits = [
        "solvers.milp.backend=cbc",
        "memory_mb=800",
        "time_limit=60",
        "solvers.bad.time_limit=3",
    ]
    runs = qcyt.run(*SMALL, *bad, *limits, "seeds=0", output=tmp_path / "out").runs
    assert dict(zip(runs["label"], runs["status"], strict=True)) == {
        "bad (how=segfault)": "crashed",
        "bad (how=hang)": "feasible",
        "bad (how=eat_memory)": "out_of_memory",
        "bad (how=false_proof)": "invalid",
        **dict.fromkeys(["exact", "cpsat", "milp"], "optimal"),
    }
    assert (runs["error"].count(), runs["makespan"].count(), len(caplog.records)) == (4, 6, 4)
    assert (pd.read_parquet(tmp_path / "out" / "runs")["status"] == "invalid").sum() == 1
    assert len((tmp_path / "pids").read_text().split()) == 5  # no crash was tried again
    assert "3 done, 4 failed, 0 missing" in cli("status", tmp_path / "out").stdout
    assert cli("verify", tmp_path / "out").exit_code == 0


def test_failed_runs_are_retried_only_on_request(tmp_path):
    flaky = [f"solvers.f.python='{MISBEHAVE}'", "solvers.f.how=fail_once", "solvers=[f]", "seeds=0"]
    flaky += [f"solvers.f.note='{tmp_path / 'pids'}'", f"output={tmp_path / 'out'}"]
    for retry, status in [("false", "crashed"), ("false", "crashed"), ("true", "feasible")]:
        assert list(qcyt.run(*SMALL, *flaky, f"retry_failed={retry}").runs["status"]) == [status]


def test_work_budgets_give_the_same_schedules_on_any_workers(tmp_path):
    common = ["experiment=quick", "instances.sizes=[[11,3]]", "solvers=[eea,ga,search]", "seeds=1"]
    common += ["solvers.search.rounds=30", "time_limit=100"]
    for cores in (1, 2):
        budget = [f"threads={cores}", f"solvers.eea.threads={cores}"]
        for row in qcyt.run(*common, *budget, output=tmp_path / str(cores)).runs.itertuples():
            settings = json.loads(row.params)
            alone = qcyt.solve(
                qcyt.generate("balanced", 11, 3), row.solver, 100, 1, settings=settings
            )
            assert list(row.order) == alone.schedule.order


def test_a_run_cannot_reserve_more_cores_than_there_are(tmp_path):
    with pytest.raises(qcyt.InputError, match="asks for 3 threads"):
        qcyt.run(*SMALL, "solvers=[search]", "threads=3", output=tmp_path)


def test_a_second_writer_is_refused(tmp_path):
    with writing(tmp_path), pytest.raises(qcyt.InputError, match="another qcyt is writing"):
        qcyt.run(*SMALL, output=tmp_path)


def test_merging_keeps_each_run_once_and_a_repeat_gives_the_same_runs(tmp_path):
    one, two, both, again = (tmp_path / name for name in ("one", "two", "both", "again"))
    qcyt.run(*SMALL, "seeds=[0,1]", output=one)
    qcyt.run(*SMALL, "seeds=[1,2]", "instances.seeds=[0,1]", output=two)
    assert cli("run", "--repeat", two, f"output={again}", "--no-report").exit_code == 0
    columns = ["run_id", "makespan"]
    assert qcyt.load(again).runs[columns].equals(qcyt.load(two).runs[columns])
    for _ in range(2):
        assert "holds 9 runs" in cli("merge", one, two, "--into", both).stdout
    shutil.rmtree(two)
    assert cli("verify", both).stdout == "9 runs checked, 0 faults\n"
