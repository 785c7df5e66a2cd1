import sys

import pytest

from qcyt.experiment.design.config import Ray
from qcyt.experiment.execution.cluster import connect


@pytest.fixture(scope="module")
def shared_ray():
    """One Ray for a module's sweeps, which use it instead of starting their own."""
    with connect(Ray(address=None, cpus=2)):
        yield


@pytest.fixture
def own_folder(tmp_path, monkeypatch):
    """A user's project, to work in. What is imported from it is forgotten afterwards."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "path", sys.path.copy())
    yield tmp_path
    for name, module in list(sys.modules.items()):
        if str(vars(module or sys).get("__file__")).startswith(str(tmp_path)):
            del sys.modules[name]
