"""qcyt.Instance, generate and write, and the stored instance files."""

import json
import pickle
from pathlib import Path

import numpy as np
import pytest

import qcyt
from tests.released.v1_0.user import DATA, FIVE, FIVE_KEYS, holds

NAMES = [
    *("Dataset", "InputError", "Instance", "Result", "Run", "Schedule", "ScheduleError"),
    *("check", "generate", "load", "read", "run", "solve", "tables", "write"),
]


def plain(value):
    return json.loads(json.dumps(value, default=np.ndarray.tolist))


def test_every_name_is_exported():
    assert set(NAMES) <= set(qcyt.__all__)
    assert all(callable(getattr(qcyt, name)) for name in NAMES)
    assert qcyt.__version__[0].isdigit()


def test_an_instance_gives_back_its_keys():
    cells = ["0020182", "0020282", "0020382", "0020482", "0020582"]
    keys = FIVE_KEYS | {"wait_for_truck": True, "cells": cells, "restows": ["B"], "notes": ["Hi."]}
    instance = qcyt.Instance(**keys)
    assert {key: plain(getattr(instance, key)) for key in keys} == keys
    assert instance.containers == 5
    assert instance.ids == tuple(keys["ids"])
    assert instance.precedences == (("A", "007"),)
    assert instance.reposition[1, 2] == 17
    assert not instance.unload.flags.writeable


def test_optional_keys_have_their_defaults():
    times = np.array([1, 2])
    instance = qcyt.Instance(
        trucks=1,
        stack=0,
        unload=times,
        transport=times,
        first_reposition=times,
        reposition=np.ones((2, 2)),
    )
    assert (instance.name, instance.ids, instance.cells) == ("", ("1", "2"), None)
    assert instance.precedences == instance.restows == instance.notes == ()
    assert not instance.wait_for_truck


def test_instances_are_equal_by_content_and_can_be_pickled():
    five = qcyt.Instance(**FIVE_KEYS)
    renamed = qcyt.Instance(**FIVE_KEYS | {"name": "other", "notes": ["Hi."]})
    assert len({five, renamed, pickle.loads(pickle.dumps(five))}) == 1
    assert five.with_trucks(3) == qcyt.Instance(**FIVE_KEYS | {"trucks": 3}) != five
    assert (five.with_trucks(trucks=4).trucks, five.trucks) == (4, 2)


@pytest.mark.parametrize("name", ["five.json", "ship.json"])
def test_a_stored_instance_opens_whole_and_is_written_with_the_same_keys(name):
    stored = json.loads((DATA / name).read_bytes())
    instance = qcyt.read(DATA / name)
    qcyt.write(instance, "by-position.json")
    qcyt.write(instance=instance, path=Path("by-keyword.json"))
    assert holds(json.loads(Path("by-position.json").read_bytes()), stored)
    assert qcyt.read("by-keyword.json") == instance
    assert stored.pop("format") == "qcyt-instance/1"
    assert {key: plain(getattr(instance, key)) for key in stored} == stored


def test_the_stored_instance_equals_one_made_from_its_keys():
    assert qcyt.read(FIVE) == qcyt.read(path=str(FIVE)) == qcyt.Instance(**FIVE_KEYS)


def test_generate_takes_its_arguments_by_position_and_by_keyword():
    instance = qcyt.generate("truck", 6, 2, 1)
    assert (instance.name, instance.containers, instance.trucks) == ("truck-c6-t2-s1", 6, 2)
    assert instance == qcyt.generate(family="truck", containers=6, trucks=2, seed=1, load=None)
    assert instance == qcyt.generate("truck", 6, 2, 1, load=1.6)
    assert instance != qcyt.generate("truck", 6, 2) == qcyt.generate("truck", 6, 2, 0)


@pytest.mark.parametrize(
    "call",
    [
        lambda: qcyt.Instance(**FIVE_KEYS | {"trucks": 0}),
        lambda: qcyt.generate("no such family", 6, 2),
        lambda: qcyt.read("missing.json"),
        lambda: qcyt.load("missing"),
        lambda: qcyt.run("no_such_key=1", experiment="quick"),
        lambda: qcyt.solve(qcyt.read(FIVE), "no such solver"),
        lambda: qcyt.solve(qcyt.read(FIVE), "ga", settings={"no_such_setting": 1}),
    ],
    ids=["Instance", "generate", "read", "load", "run", "solver", "setting"],
)
def test_bad_input_raises_an_input_error_which_is_a_value_error(call):
    with pytest.raises(qcyt.InputError) as caught:
        call()
    assert isinstance(caught.value, ValueError)
