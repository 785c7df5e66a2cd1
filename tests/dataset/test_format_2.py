"""tests/data/dataset-2 has one and two cranes. Every later release must open it as it is."""

import shutil

import pandas as pd
import pytest

import qcyt
from tests.support import ROOT, cli


@pytest.fixture
def folder(tmp_path):
    return shutil.copytree(ROOT / "tests" / "data" / "dataset-2", tmp_path / "copy")


def test_format_2_opens_whole(folder):
    dataset = qcyt.load(folder)
    assert dataset.runs.groupby(["instance", "cranes"])["makespan"].min().to_dict() == {
        ("alone-c5-s0", 1): 287,
        ("alone-c5-q2-s0", 2): 174,
        ("bunched-c5-t3-s0", 1): 1117,
        ("bunched-c5-q2-t3-s0", 2): 693,
    }
    for run in dataset.runs.itertuples():
        schedule = dataset.schedule(run.run_id)
        assert (schedule.order, schedule.assignment) == (list(run.order), list(run.assignment))
        assert qcyt.check(dataset.instance(run.instance_id), schedule) == run.makespan
    assert cli("verify", folder).stdout == "12 runs checked, 0 faults\n"
    assert "12 done, 0 failed, 0 missing" in cli("status", folder).stdout
    again = cli("run", "--repeat", folder, f"output={folder}", "--dry-run")
    assert again.stdout.startswith("12 runs")


@pytest.mark.parametrize(
    ("column", "change", "fault"),
    [
        ("assignment", lambda cranes: [1] * len(cranes), "on its cranes, not 693"),
        ("assignment", lambda cranes: cranes + 1, "takes crane 3, of 2"),
        ("assignment", lambda cranes: cranes[1:], "4 cranes for 5 lifts"),
        ("assignment", lambda cranes: None, "no assignment"),
        ("cranes", lambda count: 1, "it has cranes = 1, but its instance has 2"),
    ],
)
def test_verify_finds_changed_cranes(folder, column, change, fault):
    path = max((folder / "runs").iterdir())
    runs = pd.read_parquet(path)
    runs.assign(**{column: runs[column].map(change)}).to_parquet(path)
    done = cli("verify", folder)
    assert done.exit_code == 1
    assert fault in done.stdout


def test_a_file_with_only_one_of_the_new_columns_is_damaged(folder):
    path = max((folder / "runs").iterdir())
    pd.read_parquet(path).drop(columns="assignment").to_parquet(path)
    assert f"{path.name}: damaged" in cli("verify", folder).stderr
