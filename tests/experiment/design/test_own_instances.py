"""Ranges and a user's function as sources of a grid."""

import pytest

import qcyt
from qcyt.experiment.design.hydra_config import compose_config
from qcyt.experiment.design.run_list import RunList
from tests.support import cli, write_files

GENERATORS = """
import os
import numpy as np
import qcyt

def heavy(containers, trucks, most=50):
    return qcyt.Instance(trucks=trucks, unload=np.random.randint(1, most, containers), cranes=1)

def pair():
    yield qcyt.Instance(unload=[1, 2], cranes=1, name="small")
    yield qcyt.Instance(unload=[3, 4], cranes=1)

def unseeded(seed):
    return qcyt.Instance(unload=list(os.urandom(9)), cranes=1)

def nothing(containers):
    return {"unload": [1]}
"""


@pytest.fixture(autouse=True)
def generators(own_folder):
    write_files({"make.py": GENERATORS})


def cases(*overrides):
    return RunList.of(compose_config(["experiment=quick", *overrides])).cases


@pytest.mark.parametrize("family", ["paper", "balanced"])
def test_a_range_replaces_the_familys_own(family):
    ranges = {"unload": [30, 180], "reposition": [1, 3], "transport": [7, 9], "stack": [5, 5]}
    typed = [f"instances.{key}={ends}" for key, ends in ranges.items()]
    (case,) = cases(f"instances.families={family}", "instances.sizes=[[1000,3]]", *typed)
    instance = case.source.make()
    times = instance.unload, instance.reposition[0, 1:], instance.transport
    assert [[one.min(), one.max()] for one in times] == [[30, 180], [1, 3], [7, 9]]
    assert instance.stack == 5


def test_ranges_are_swept_and_named_and_keep_the_load():
    found = cases("instances.sizes=[[200,4]]", "instances.unload=[[30,180],[300,400]]")
    assert found[0].name == "balanced-unload30to180-c200-t4-s0"
    for instance in (case.source.make() for case in found):
        fleet = (2 * instance.transport.mean() + instance.stack) / 4
        assert fleet == pytest.approx(instance.unload.mean() + 15, abs=1)


def test_a_function_gets_the_grid_its_settings_and_a_seeded_numpy():
    typed = ["instances.generator=make.py:heavy", "instances.settings.most=9,99"]
    found = cases(*typed, "instances.sizes=[[6,2]]", "instances.seeds=0,1")
    assert [case.name for case in found][1:3] == ["heavy-most=9-c6-t2-s1", "heavy-most=99-c6-t2-s0"]
    assert len({case.source.make() for case in found for _ in range(2)}) == 4


def test_a_function_may_yield_several():
    found = cases("instances.generator=make:pair")
    assert [case.name for case in found] == ["pair-s0-small", "pair-s0-2"]


@pytest.mark.parametrize(
    ("typed", "message"),
    [
        ("unload=[180,30]", "whole numbers [low, high]"),
        ("unload=30", "whole numbers [low, high]"),
        ("unload=[[1,2],3]", "whole numbers [low, high]"),
        ("unload=[0.5,2]", "whole numbers [low, high]"),
        ("unload=[1,2] families=stacked", "does not apply to the family stacked"),
        ("transport=[1,2] loads=1", "give one"),
        ("unload=[1,2] generator=make.py:heavy", "only to the built-in families"),
        ("settings.most=3", "only to instances.generator"),
        ("generator=make.py:heavy settings.mots=3", "did you mean 'most'"),
        ("generator=make.py:heavy cranes=2", "takes no `cranes`"),
        ("generator=make.py:haevy", "did you mean 'heavy'"),
        ("generator=gone.py:heavy", "gone.py cannot be loaded"),
        ("generator=make.py:unseeded", "two different results"),
        ("generator=make.py:nothing", "must give a qcyt.Instance"),
    ],
)
def test_a_bad_source_is_refused(typed, message):
    done = cli(
        "run", "experiment=quick", *(f"instances.{one}" for one in typed.split()), "--dry-run"
    )
    assert done.exit_code == 2 and message in done.stderr


def test_objects_take_the_grids_equipment_and_anything_else_is_refused():
    config = compose_config(["instances.trucks=1,2"])
    found = RunList.of(config, [qcyt.Instance(unload=[1, 2], cranes=1)]).cases
    assert [(case.name, case.trucks) for case in found] == [
        ("instance-1-t1", 1),
        ("instance-1-t2", 2),
    ]
    with pytest.raises(qcyt.InputError, match="expected an Instance"):
        RunList.of(config, ["ship.edi"])
