import pytest

import qcyt
from qcyt.problem.generators import FAMILIES
from qcyt.problem.internals import id_of


def test_the_papers_ranges():
    instance = qcyt.generate("paper", 300, 2)
    assert (instance.unload.min(), instance.unload.max()) == (250, 300)
    assert (instance.transport.min(), instance.transport.max()) == (150, 200)
    assert set(instance.reposition.ravel()) == {0, *range(20, 31)}
    assert 30 <= instance.stack <= 50


def test_instances_never_change_between_releases():
    """Stored runs are found again by these."""
    assert [id_of(qcyt.generate(family, 12, 3, seed=5)) for family in FAMILIES[:6]] == [
        "65a28def673c4501",
        "3c623bd5de90992a",
        "aecf64ad891108a0",
        "5e2b7da5dfbd9cae",
        "8079329768e3025b",
        "5a25e4f44982dab6",
    ]


def test_seeds_differ():
    assert qcyt.generate("stacked", 12, 3, seed=1) != qcyt.generate("stacked", 12, 3, seed=2)


@pytest.mark.parametrize("load", [0.5, 1, 2])
def test_load_is_the_fleets_time_over_the_cranes(load):
    instance = qcyt.generate("balanced", 200, 4, load=load)
    fleet = (2 * instance.transport + instance.stack).mean() / 4
    assert fleet / (instance.unload.mean() + 15) == pytest.approx(load, rel=0.02)


@pytest.mark.parametrize(
    "arguments", [("papr", 5, 1), ("paper", 0, 1), ("crane", 5, 0), ("truck", 10**6, 1)]
)
def test_bad_parameters_are_refused(arguments):
    with pytest.raises(qcyt.InputError):
        qcyt.generate(*arguments)
