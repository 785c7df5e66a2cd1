import numpy as np
import pytest

import qcyt
from tests.support import EXAMPLES

ARRIVAL = EXAMPLES / "arrival.edi"


def test_one_crane_is_the_ship_without_a_number():
    one, plain = qcyt.read(ARRIVAL, cranes=1), qcyt.read(ARRIVAL)
    assert (one, one.notes, one.position) == (plain, plain.notes, None)


@pytest.mark.parametrize("path", [ARRIVAL, EXAMPLES / "feeder.csv"])
def test_cranes_stand_at_bays_and_bring_their_trucks(path):
    ship = qcyt.read(path, port="LBKYE", cranes=3)
    assert ship.ids == qcyt.read(path, port="LBKYE").ids
    assert ship.position.tolist() == [int(cell[:3]) for cell in ship.cells]
    assert (ship.cranes, ship.trucks, ship.separation, ship.gantry) == (3, 18, 8, 5)
    assert qcyt.read(path, port="LBKYE", cranes=3, trucks=7).trucks == 7


def test_gantry_travel_moves_out_of_reposition_and_fixed_times_stay(tmp_path):
    (profile := tmp_path / "t.yaml").write_text("bay_pitch_m: 12")  # 4 s for each bay number
    one, two = (qcyt.read(ARRIVAL, cranes=count, terminal=profile) for count in (1, 2))
    travel = 4 * np.abs(two.position - two.position[:, None])
    assert two.gantry == 4
    assert (two.reposition + travel == one.reposition).all()
    # Each crane begins at its own first bay, so none has a bay to change.
    assert (two.first_reposition + travel[0] + 45 * (travel[0] > 0) == one.first_reposition).all()


@pytest.mark.parametrize("cranes", [0, 61, 1.5, True, "2"])
def test_a_bad_number_of_cranes_is_refused(cranes):
    with pytest.raises(qcyt.InputError, match="cranes must be a whole number from 1 to 60"):
        qcyt.read(ARRIVAL, cranes=cranes)


def test_a_ship_converted_for_one_crane_points_back_to_its_bay_plan(tmp_path):
    qcyt.write(qcyt.read(ARRIVAL), tmp_path / "ship.json")
    with pytest.raises(qcyt.InputError, match=r"need a position .* with the bay plan"):
        qcyt.read(tmp_path / "ship.json", cranes=2)
