"""`qcyt.run` with objects: in a script, in a Hydra app, and in a real Jupyter kernel."""

import subprocess
import sys
from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient

import qcyt
from tests.support import cli, figure_6, write_files

pytestmark = pytest.mark.usefixtures("own_folder")

HYDRA_APP = """
import hydra
from hydra.core.hydra_config import HydraConfig
import qcyt

@hydra.main(version_base="1.3", config_path="conf", config_name="app")
def main(config):
    dataset = qcyt.run(f"seeds={config.seeds}", experiment="mine", output="here")
    assert hydra.compose("app").seeds == [0] and HydraConfig.get().job.name == "app"
    print(*dataset.runs["seed"], *set(dataset.runs["status"]))

main()
"""

CELLS = [
    "import random, qcyt\nships = [qcyt.generate('balanced', 8, 2, seed) for seed in range(2)]",
    "def shuffled(instance):\n    return random.sample(instance.ids, instance.containers)",
    """def tries(instance, run, count=3):
    for _ in range(count):
        run.report(shuffled(instance))""",
    "result = qcyt.solve(ships[0], solver=tries)\nresult",
    "result.schedule",
    """solvers = {'tries': {'python': tries, 'count': [2, 20]}, 'rule': 'greedy'}
dataset = qcyt.run('seeds=0,1', instances=ships, solvers=solvers, output='out')
dataset""",
    "qcyt.tables(dataset)['summary']",
    "qcyt.figures(dataset)['profile']",
]


def test_a_notebook_sweeps_its_own_function_and_shows_the_results(own_folder, monkeypatch):
    for variable in ("JUPYTER_RUNTIME_DIR", "IPYTHONDIR"):
        monkeypatch.setenv(variable, str(own_folder / "jupyter"))
    book = nbformat.v4.new_notebook(cells=list(map(nbformat.v4.new_code_cell, CELLS)))
    NotebookClient(book, timeout=300, kernel_name="python3").execute()
    result, schedule, dataset, summary, figure = (cell.outputs[-1].data for cell in book.cells[3:])
    assert "<th>makespan</th>" in result["text/html"] and "8 of 8 lifts" in schedule["text/html"]
    assert "10 runs on 2 instances" in dataset["text/html"]
    assert "tries (count=20)" in summary["text/html"] and figure["image/png"]
    assert qcyt.load("out").runs["error"].count() == 0
    (source,) = Path("out/sources").glob("*/definitions.py")
    assert CELLS[1] in source.read_text() and CELLS[2] in source.read_text()
    assert "in a script or a notebook" in cli("run", "--repeat", "out", "--dry-run").stderr


def test_a_hydra_app_finds_its_conf_and_goes_on_after_the_sweep():
    mine = """
        # @package _global_
        defaults: [{override /solvers: [own]}]
        instances: {families: [paper], sizes: [[4, 2]]}
    """
    write_files(
        {
            "app.py": HYDRA_APP,
            "own.py": "def solve(instance, run): return instance.ids",
            "conf/app.yaml": "seeds: [0]",
            "conf/experiment/mine.yaml": mine,
            "conf/solvers/own.yaml": "own: {python: 'own.py:solve'}",
            **dict.fromkeys(["conf/experiment/the_apps_own.yaml", "conf/ray/cluster.yaml"], "a: 1"),
        }
    )
    app = [sys.executable, "app.py", "seeds=[3,4]", "hydra.job.chdir=true", "hydra.run.dir=job"]
    done = subprocess.run(app, capture_output=True, text=True)
    assert done.stdout.split() == ["3", "4", "feasible"], done.stderr
    assert len(qcyt.load("job/here").runs) == 2


def test_a_sweep_of_objects_and_a_modules_function_can_be_repeated(monkeypatch, shared_ray):
    write_files({"lib/tidy.py": "def as_is(instance, run):\n    return instance.ids"})
    monkeypatch.syspath_prepend("lib")
    from tidy import as_is

    dataset = qcyt.run("seeds=0", instances=[figure_6()], solvers=[as_is, "ga"], output="a${b}")
    assert list(dataset.runs["makespan"]) == [22, 22]
    assert "2 runs, 0 of them to do" in cli("run", "--repeat", "a${b}", "--dry-run").stdout
