import pytest

import qcyt
from qcyt.experiment.design import instance_sources
from qcyt.experiment.design.hydra_config import compose_config
from qcyt.experiment.design.run_list import RunList
from tests.support import cli

TIED = "sizes=[[8,10,2],[9,15,3]]"


def cases(keys, config_dir=None):
    """`keys` are those under `instances`. Without them there is a family, but no size."""
    overrides = ["instances=generated", *(f"instances.{key}" for key in keys.split())]
    return RunList.of(compose_config(overrides, config_dir)).cases


@pytest.mark.parametrize(
    ("keys", "sizes"),
    [
        ("sizes=[[9,2],[8,3]]", "c9-t2 c8-t3"),
        ("sizes=[[9,3],[8,2]] containers=7,5", "c7-t2 c7-t3 c5-t2 c5-t3"),
        ("sizes=[[9,3],[8,2]] trucks=5,4", "c8-t5 c8-t4 c9-t5 c9-t4"),
        ("sizes=[[9,2],[8,3]] cranes=1,2", "c9-t2 c9-q2-t2 c8-t3 c8-q2-t3"),
        ("containers=8 trucks=4,6 cranes=2,3", "c8-q2-t4 c8-q3-t4 c8-q2-t6 c8-q3-t6"),
        ("sizes=[[8,5],[8,10,2]]", "c8-t5 c8-q2-t10"),
        (f"{TIED} containers=20", "c20-q2-t10 c20-q3-t15"),
        (f"{TIED} trucks=6", "c8-q2-t6 c9-q3-t6"),
        (f"{TIED} cranes=4", "c8-q4-t10 c9-q4-t15"),
    ],
)
def test_a_list_replaces_its_own_number_in_the_sizes(keys, sizes):
    assert [case.name for case in cases(keys)] == [f"balanced-{one}-s0" for one in sizes.split()]


@pytest.mark.parametrize("fleets", ["", "trucks=2,3", "sizes=[[5,2],[5,3]]"])
def test_cranes_alone_need_no_trucks_and_are_made_once(fleets, caplog):
    found = cases(f"families=alone containers=8 cranes=2,3 {fleets}")
    assert [(case.name, case.trucks) for case in found] == [
        ("alone-c8-q2-s0", 8),
        ("alone-c8-q3-s0", 8),
    ]
    assert not caplog.records


def test_a_file_is_read_once_for_each_number_of_cranes(tmp_path, monkeypatch):
    asked, instance = [], qcyt.generate("stacked", 8, 4, cranes=2)

    def read(path, trucks, **options):
        asked.append(options.get("cranes", "its own"))
        return instance.with_cranes(options.get("cranes", 2)).with_trucks(trucks or 4)

    monkeypatch.setattr(instance_sources, "read", read)
    (path := tmp_path / "ship.json").touch()
    found = cases(f"files={path}") + cases(f"files={path} cranes=1,3 trucks=6")
    assert [(case.name.removeprefix(instance.name), case.cranes) for case in found] == [
        ("", 2),
        ("-q1-t6", 1),
        ("-q3-t6", 3),
    ]
    assert asked == ["its own", 1, 3]


def test_a_users_instances_file_needs_no_cranes_and_may_be_called_so(tmp_path):
    (tmp_path / "instances").mkdir()
    (tmp_path / "instances" / "cranes.yaml").write_text("families: [crane]\nsizes: [[5, 2]]\n")
    (case,) = RunList.of(compose_config(["instances=cranes"], tmp_path)).cases
    assert (case.name, case.cranes) == ("crane-c5-t2-s0", 1)


def test_the_cranes_experiment_gives_each_crane_five_trucks():
    found = RunList.of(compose_config(["experiment=cranes"])).cases
    fleets = {(case.cranes, case.trucks) for case in found if case.source.family != "alone"}
    assert (len(found), fleets) == (36, {(2, 10), (3, 15), (4, 20)})


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ("sizes=[[5,2]] cranes=0", "instances.cranes"),
        ("sizes=[[5,2]] cranes=61", "above the limit of 60"),
        ("sizes=[[5,2,2,2]]", "length <= 3"),
        ("sizes=[[5]]", "length >= 2"),
        ("families=alone,bunched containers=5", "the family bunched needs trucks"),
        ("families=alone cranes=2", "there are no instances"),
    ],
)
def test_a_bad_grid_is_refused_with_its_cause(keys, message):
    overrides = (f"instances.{key}" for key in keys.split())
    done = cli("run", "--dry-run", "instances=generated", *overrides)
    assert done.exit_code == 2
    assert message in done.stderr


def test_a_users_file_comes_before_a_later_built_in_of_its_name(tmp_path):
    (tmp_path / "experiment").mkdir()
    (tmp_path / "experiment/cranes.yaml").write_text("# @package _global_\ntime_limit: 77\n")
    assert compose_config(["experiment=cranes"], tmp_path).time_limit == 77
    assert compose_config(["experiment=cranes"]).time_limit != 77
