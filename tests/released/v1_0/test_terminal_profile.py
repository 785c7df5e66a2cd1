"""Each key of a terminal profile, by what it does to a small ship's times."""

import pytest
import yaml

import qcyt
from tests.released.v1_0.user import DATA, SHIP, written


def ship_with(**keys):
    return qcyt.read(SHIP, port="LBKYE", terminal=written("terminal.yaml", yaml.safe_dump(keys)))


def totals(ship):
    return ship.unload.sum(), ship.first_reposition.sum(), ship.reposition.sum()


def test_a_copy_of_the_default_profile_changes_nothing():
    ship = qcyt.read(SHIP, port="LBKYE", terminal=str(DATA / "terminal.yaml"))
    assert ship == qcyt.read(SHIP, port="LBKYE")
    assert totals(ship) == (578, 840, 4952)


@pytest.mark.parametrize(
    ("key", "value", "expected"),
    [
        ("gantry_m_per_min", 20, (578, 888, 5432)),
        ("trolley_m_per_min", 100, (631, 894, 5276)),
        ("hoist_loaded_m_per_min", 30, (715, 840, 4952)),
        ("hoist_empty_m_per_min", 65, (578, 902, 5324)),
        ("lock_s", 40, (648, 840, 4952)),
        ("land_s", 46, (718, 840, 4952)),
        ("bay_change_s", 100, (578, 950, 6052)),
        ("open_hold_s", 500, (578, 1240, 6952)),
        ("berth_side", "starboard", (572, 834, 4916)),
        ("bay_pitch_m", 29, (578, 880, 5352)),
        ("row_pitch_m", 5, (591, 853, 5030)),
        ("tier_height_m", 4, (582, 841, 4958)),
        ("deck_height_m", 20, (634, 865, 5102)),
        ("clearance_m", 6, (620, 860, 5072)),
        ("lane_distance_m", 39, (620, 882, 5204)),
    ],
)
def test_a_crane_key_changes_the_cranes_times(key, value, expected):
    assert totals(ship_with(**{key: value})) == expected


def test_the_fleet_keys_reach_the_instance():
    ship = ship_with(trucks=3, wait_for_truck=True, stack_s=45)
    assert (ship.trucks, ship.wait_for_truck, ship.stack) == (3, True, 45)


def test_kinds_send_boxes_to_blocks():
    kinds = {"restow": 1, "reefer": 2, "dry": 3, "empty": 4, "oversize": 5, "dangerous": 6}
    ship = ship_with(
        blocks={f"for {kind}": seconds for kind, seconds in kinds.items()},
        kinds={kind: [f"for {kind}"] for kind in kinds},
    )
    assert ship.transport.tolist() == [1, 2, 3, 3, 4, 5, 6]


def test_kinds_that_are_left_out_keep_their_blocks():
    assert ship_with(kinds={"dry": ["A"]}).transport.tolist() == [60, 200, 170, 170, 330, 260, 360]
