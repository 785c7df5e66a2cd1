"""What qcyt.run stores, as seen through pandas, Dataset and the folder's other files."""

import gzip
import json
import shutil
from contextlib import chdir
from pathlib import Path

import pandas as pd
import yaml

import qcyt
from tests.released.v1_0.user import RUN_COLUMNS, command, counts, holds


def test_plain_pandas_and_the_dataset_see_every_column(generated_sweep):
    assert isinstance(generated_sweep, qcyt.Dataset)
    stored = pd.read_parquet(generated_sweep.folder / "runs")
    assert set(RUN_COLUMNS) <= set(stored)
    assert {*RUN_COLUMNS, "label"} <= set(generated_sweep.runs)
    assert stored["run_id"].nunique() == len(generated_sweep.runs) == 12 * 6
    assert stored["variant_id"].nunique() == 4


def test_rows_name_their_instance(generated_sweep):
    for run in generated_sweep.runs.itertuples():
        assert run.instance == f"{run.family}-c{run.containers}-t{run.trucks}-s1"


def test_solver_entries_give_methods_settings_limits_and_seeds(generated_sweep):
    runs = generated_sweep.runs
    columns = ["solver", "method", "time_limit", "threads", "seed"]
    assert set(runs[columns].itertuples(index=False, name=None)) == {
        ("ga", "ga", 30, 1, 3),
        ("ga", "ga", 30, 1, 4),
        ("listed", "listed", 20, 1, 0),
        ("plain", "greedy", 20, 1, 0),
    }
    for population in 10, 20:
        rows = runs[runs["label"] == f"ga (population={population})"]
        assert len(rows) == 24
        defaults = {"crossover": 0.8, "mutation": 0.3, "elite": 2}
        assert holds(json.loads(rows["params"].iloc[0]), defaults | {"population": population})
        assert json.loads(rows["details"].iloc[0])["generations"] == 5


def test_rows_hold_checked_results_and_their_progress(generated_sweep):
    for run in generated_sweep.runs.drop_duplicates(["family", "label"]).itertuples():
        schedule = generated_sweep.schedule(run.run_id)
        assert schedule.order == list(run.order)
        assert qcyt.check(generated_sweep.instance(run.instance_id), schedule) == run.makespan
        assert run.status == ("optimal" if run.lower_bound == run.makespan else "feasible")
        assert pd.isna(run.error)
        assert not run.hit_limit
        assert run.seconds > 0
        assert run.cpu_seconds >= 0
        assert len(run.trace_seconds) == len(run.trace_makespan) == len(run.trace_bound)
        assert run.trace_bound[-1] <= run.lower_bound <= run.makespan == run.trace_makespan[-1]


def test_rows_say_where_and_when_they_were_made(generated_sweep):
    run = generated_sweep.runs.iloc[0]
    software = json.loads(run["software"])
    assert software["qcyt"] == qcyt.__version__
    assert {"commit", "python", "numpy", "numba", "ray"} <= set(software)
    assert all(run[key].strip() for key in ("hardware", "solver_version"))
    assert abs(pd.Timestamp.now("UTC") - run["finished"]) < pd.Timedelta(days=1)


def test_the_folder_holds_its_format_instances_and_config(generated_sweep):
    folder, run = generated_sweep.folder, generated_sweep.runs.iloc[0]
    assert json.loads((folder / "dataset.json").read_bytes())["format"].startswith("qcyt-dataset/")
    path = folder / "instances" / f"{run['instance_id']}.json.gz"
    assert json.loads(gzip.decompress(path.read_bytes()))["format"] == "qcyt-instance/1"
    assert qcyt.read(path) == generated_sweep.instance(run["instance_id"])

    (record,) = (json.loads(path.read_bytes()) for path in (folder / "sweeps").glob("*.json"))
    assert {"started", "origin", "hardware", "software"} <= set(record)
    assert set(record["plan"]["instances"]) == set(generated_sweep.runs["instance_id"])
    assert {v["id"] for v in record["plan"]["variants"]} == set(generated_sweep.runs["variant_id"])
    for config in record["config"], yaml.safe_load((folder / "config.yaml").read_bytes()):
        assert holds(config, {"name": "Every family", "seeds": [3, 4], "memory_mb": 3000})
        assert holds(config["ray"], {"address": None, "cpus": 2})


def test_running_again_does_only_what_is_missing(generated_sweep, project):
    shutil.copytree(generated_sweep.folder, "results/copy")
    overrides = ["experiment=every_family", "name=copy", "seeds=3,4"]
    again = qcyt.run(*overrides, config_dir="conf")
    assert Path(again.folder).resolve() == project / "results" / "copy"
    assert list(again.runs["finished"]) == list(generated_sweep.runs["finished"])
    assert {96, 24} <= counts("run", *overrides[:2], "seeds=3,4,5", "--dry-run")


def test_repeat_starts_from_a_datasets_config(generated_sweep):
    shutil.copytree(generated_sweep.folder, "copy")
    with chdir("copy"):
        command("run", "--repeat", generated_sweep.folder, "output=.", "--no-report")
    assert list(qcyt.load("copy").runs["run_id"]) == list(generated_sweep.runs["run_id"])
    assert not Path("copy/report").exists()
