import pytest

from qcyt.experiment.cluster import connect
from qcyt.experiment.config import Ray


@pytest.fixture(scope="module")
def shared_ray():
    """One Ray for a module's sweeps, which use it instead of starting their own."""
    with connect(Ray(address=None, cpus=2)):
        yield
