"""Datasets that the release wrote open whole, and the commands on datasets take them."""

import shutil
from pathlib import Path

import pandas as pd
import pytest

import qcyt
from tests.released.v1_0.user import BEST_ORDER, DATA, FIVE, OPTIMUM, RUN_COLUMNS, command, counts

STORED = {"files": 8, "paper": 24, "tripoli": 24}


def copy_of(name):
    return shutil.copytree(DATA / "datasets" / name, Path(name))


def content(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def assert_same_runs(found, stored):
    one, other = (runs[RUN_COLUMNS].set_index("run_id").sort_index() for runs in (found, stored))
    pd.testing.assert_frame_equal(one, other, check_dtype=False)


@pytest.mark.parametrize("name", STORED)
def test_a_stored_dataset_opens_whole_and_is_left_as_it_was(name):
    folder = copy_of(name)
    before, dataset = content(folder), qcyt.load(folder)
    assert len(dataset.runs) == STORED[name]
    assert_same_runs(dataset.runs, pd.read_parquet(folder / "runs"))
    for run in dataset.runs.dropna(subset="makespan").itertuples():
        instance, schedule = dataset.instance(run.instance_id), dataset.schedule(run.run_id)
        assert qcyt.check(instance, schedule) == run.makespan
    assert STORED[name] in counts("verify", folder)
    assert content(folder) == before


def test_a_dataset_takes_its_arguments_by_position_and_by_keyword():
    folder = copy_of("files")
    for dataset in qcyt.load(folder="files"), qcyt.Dataset("files"), qcyt.Dataset(folder=folder):
        assert dataset.folder.samefile(folder)
        (run,) = dataset.runs.query("instance == 'five' and label == 'eea'").itertuples()
        assert dataset.instance(instance_id=run.instance_id) == qcyt.read(FIVE)
        schedule = dataset.schedule(run_id=run.run_id)
        assert (schedule.order, schedule.makespan) == (BEST_ORDER, OPTIMUM)


def test_verify_exits_with_1_on_a_false_makespan():
    for path in (copy_of("files") / "runs").glob("*.parquet"):
        runs = pd.read_parquet(path)
        if len(runs):
            runs.assign(makespan=runs["makespan"] + 1).to_parquet(path)
    command("verify", "files", status=1)


def test_status_counts_the_runs_that_are_done_and_failed():
    assert {7, 1, 0} <= counts("status", copy_of("files"))


def test_merge_keeps_every_run_once_in_a_new_or_a_stored_dataset():
    folders = [copy_of(name) for name in ("files", "paper")]
    stored = pd.concat(pd.read_parquet(folder / "runs") for folder in folders)
    command("merge", *folders, "files", "--into", "new")
    command("merge", "paper", "--into", "files")
    for merged in "new", "files":
        assert_same_runs(qcyt.load(merged).runs, stored)
        assert_same_runs(pd.read_parquet(f"{merged}/runs"), stored)
        assert 32 in counts("verify", merged)


@pytest.mark.usefixtures("project")
@pytest.mark.parametrize("name", STORED)
def test_a_stored_config_can_be_repeated(name):
    folder = f"data/datasets/{name}"
    assert STORED[name] in counts("run", "--repeat", folder, "output=again", "--dry-run")
