"""Instances keep their ids, so that new runs join stored ones."""

import pytest

import qcyt
from tests.released.v1_0.user import ARRIVAL, DATA

GENERATED = {
    "paper": ("f227525164885453", "b515da5e0c5218c5"),
    "crane": ("99a30547241300af", "1b95816fb2cd103a"),
    "balanced": ("c80b56b85ae635f1", "77f38d07cfa1c78d"),
    "truck": ("9b0e709afa15b6e7", "e72e96dff931da83"),
    "guarded": ("17a59dc42ceb5f71", "675128d4e43496e5"),
    "stacked": ("4ded3f72441b70af", "7735502ef3b52b13"),
}
FROM_FILES = {
    "five": "2afc25170c1fa642",
    "ship LBKYE": "1529849f6cb899e5",
    "arrival LBKYE": "a8b0e83016dec203",
    "feeder LBKYE": "4a23a0d44caf5497",
    "truck-load1.25-c6-t2-s1": "f983967098df3849",
}


def ids_by_name(dataset):
    return dict(zip(dataset.runs["instance"], dataset.runs["instance_id"], strict=True))


@pytest.mark.parametrize("family", GENERATED)
def test_a_generated_family_keeps_its_ids(generated_sweep, family):
    for (containers, trucks), pinned in zip([(6, 2), (150, 5)], GENERATED[family], strict=True):
        assert ids_by_name(generated_sweep)[f"{family}-c{containers}-t{trucks}-s1"] == pinned
        assert generated_sweep.instance(pinned) == qcyt.generate(family, containers, trucks, 1)


def test_stored_instances_and_the_example_ships_keep_their_ids(own_sweep):
    dataset = qcyt.load(own_sweep / "results" / "own_solvers")
    assert ids_by_name(dataset) == FROM_FILES
    assert dataset.instance(FROM_FILES["arrival LBKYE"]) == qcyt.read(ARRIVAL)
    assert ids_by_name(qcyt.load(DATA / "datasets" / "files")).items() < FROM_FILES.items()
