"""A user's folder, and the two sweeps that are really run. Each of those starts Ray once."""

import shutil
from contextlib import chdir

import pytest

import qcyt
from tests.released.v1_0.user import DATA, command


def _copy_project(folder):
    shutil.copytree(DATA.parent / "project", folder, dirs_exist_ok=True)
    shutil.copytree(DATA, folder / "data")
    return folder


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def project(tmp_path):
    """Fills the current folder with the user's configs, solvers and data."""
    return _copy_project(tmp_path)


@pytest.fixture(scope="session")
def generated_sweep(tmp_path_factory):
    """Built-in solvers on every family, from Python."""
    folder = _copy_project(tmp_path_factory.mktemp("generated"))
    with chdir(folder):
        return qcyt.run(
            "seeds=[3,4]",
            "ray.cpus=2",
            experiment="every_family",
            output=folder / "out",
            config_dir=folder / "conf",
        )


@pytest.fixture(scope="session")
def own_sweep(tmp_path_factory):
    """The user's solvers on files, from the command line. Gives the user's folder."""
    folder = _copy_project(tmp_path_factory.mktemp("own"))
    (folder / "seen").mkdir()
    with chdir(folder):
        # A sweep's `port` would apply to all its files, and one load to all its families.
        command("convert", "data/feeder.csv", "feeder.json", "--port", "LBKYE")
        qcyt.write(qcyt.generate("truck", 6, 2, 1, load=1.25), "loaded.json")
        command(
            "run",
            "experiment=own_solvers",
            f"solvers.by_file.seen='{folder / 'seen'}'",
            f"solvers.program.seen='{folder / 'seen'}'",
            "--no-report",
        )
    return folder
