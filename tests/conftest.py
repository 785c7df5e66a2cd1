import pytest

from qcyt.experiment.design.config import Ray
from qcyt.experiment.execution.cluster import connect


@pytest.fixture(scope="module")
def shared_ray():
    """One Ray for a module's sweeps, which use it instead of starting their own."""
    with connect(Ray(address=None, cpus=2)):
        yield
