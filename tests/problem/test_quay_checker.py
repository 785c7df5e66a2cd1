import random
from dataclasses import asdict, replace
from itertools import combinations, pairwise, product

import pytest

import qcyt
from qcyt.problem.evaluation import schedule_of
from tests.quay_support import awkward_quay, cranes_for, random_choice

TIMES = ("start", "ready", "depart", "complete")


def shifted(lift, by):
    return replace(lift, **{key: round(getattr(lift, key) + by, 3) for key in TIMES})


def passes(instance, lifts):
    try:
        return qcyt.check(instance, lifts) >= 0
    except qcyt.ScheduleError:
        return False


def stands(instance, lifts):
    """Crane, position, arrival and departure of each lift."""
    moves = dict.fromkeys(range(1, instance.cranes + 1), instance.first_reposition)
    for lift in lifts:
        box = instance.ids.index(lift.container)
        arrive = round(lift.start - moves[lift.crane][box], 3)
        yield lift.crane, int(instance.position[box]), arrive, lift.depart
        moves[lift.crane] = instance.reposition[box]


def test_a_clash_names_both_lifts_and_both_cranes():
    instance = qcyt.Instance(
        ids=["A", "B"], unload=[5, 5], position=[3, 4], cranes=2, gantry=2, separation=2
    )
    first, second = qcyt.evaluate(instance, ["A", "B"], [1, 2])
    assert second.start == 5 + 2 * (3 - 4 + 2)
    with pytest.raises(qcyt.ScheduleError, match=r"B on crane 2 clashes with .* A on crane 1.* 7"):
        qcyt.check(instance, [first, shifted(second, -1)])
    with pytest.raises(qcyt.ScheduleError, match="row 1 has no crane"):
        qcyt.check(instance, [{k: v for k, v in asdict(first).items() if k != "crane"}])


@pytest.mark.parametrize("seed", range(60))
def test_rows_may_come_crane_by_crane(seed):
    instance = qcyt.generate("balanced", 12, 3, seed, cranes=3)
    schedule = schedule_of(instance, *random_choice(instance, random.Random(seed)))
    assert qcyt.check(instance, sorted(schedule, key=lambda lift: lift.crane)) == schedule.makespan


@pytest.mark.parametrize("seed", range(150))
def test_the_checker_agrees_with_the_rules_taken_pair_by_pair(seed):
    instance, chance = awkward_quay(seed, 2, 6), random.Random(seed)
    instance = instance.with_trucks(instance.containers)
    timed = schedule_of(instance, *random_choice(instance, chance))
    step = chance.choice([0.001, round(timed.makespan / 10, 1)])
    for _ in range(20):
        lifts = [
            replace(shifted(lift, step * chance.choice([-1, 0, 0, 0, 0, 1, 3])), truck=number)
            for number, lift in enumerate(timed, start=1)
        ]
        assert passes(instance, lifts) == follows_the_rules(instance, lifts)


def follows_the_rules(instance, lifts):
    at = dict(zip((lift.container for lift in lifts), stands(instance, lifts), strict=True))
    slacks = [at[second][2] - at[first][3] for first, second in instance.precedences]
    for crane, here, arrive, _ in at.values():
        origin, ready = instance.crane_starts[crane - 1]
        slacks.append(
            arrive - ready - (origin is not None and instance.gantry * abs(here - origin))
        )
    for one, other in combinations(at.values(), 2):
        if one[0] == other[0]:
            slacks.append(other[2] - one[3] - instance.gantry * abs(one[1] - other[1]))
            continue
        low, high = sorted([one, other])
        if (overlap := low[1] - high[1] + instance.separation * (high[0] - low[0])) > 0:
            slacks.append(max(low[2] - high[3], high[2] - low[3]) - instance.gantry * overlap)
    return min(slacks) > -1e-6


@pytest.mark.parametrize("seed", range(120))
def test_a_schedule_that_passes_can_be_driven_step_by_step(seed):
    """Follows every placing of the cranes that moves of one position a step can reach.

    All cranes have a start position, or none has: by the rules, one without begins at its first
    lift, even where another's start is in the way.
    """
    chance, shape = random.Random(seed), awkward_quay(seed, 2, 6, together=True)
    count, placed = shape.containers, all(at is not None for at, _ in shape.crane_starts)
    instance = qcyt.Instance(
        unload=[chance.randint(1, 3) for _ in range(count)],
        transport=[chance.randint(0, 2) for _ in range(count)],
        reposition=[[chance.randint(0, 1) for _ in range(count)] for _ in range(count)],
        trucks=2,
        gantry=1,
        cranes=shape.crane_starts if placed else shape.cranes,
        **{key: getattr(shape, key) for key in ("position", "separation", "rail", "precedences")},
    )
    lifts = list(schedule_of(instance, *random_choice(instance, chance)))
    for _ in range(30):  # any schedule that passes must do, not only our own
        place = chance.randrange(count)
        trial = [*lifts[:place], shifted(lifts[place], chance.randint(-3, 2)), *lifts[place + 1 :]]
        lifts = trial if passes(instance, trial) else lifts
    assert all(lift.crane - 1 in cranes_for(instance, int(lift.container) - 1) for lift in lifts)
    assert can_be_driven(instance, list(stands(instance, lifts)))


def test_driving_fails_where_a_crane_has_no_time_to_give_way():
    instance = qcyt.Instance(unload=[1, 1], position=[3, 3], cranes=2, gantry=1, separation=2)
    assert can_be_driven(instance, [(1, 3, 0, 1), (2, 3, 3, 4)])
    assert not can_be_driven(instance, [(1, 3, 0, 1), (2, 3, 2, 3)])


def can_be_driven(instance, duties):
    apart, count = instance.separation, instance.cranes
    known = [*instance.position, *(at for at, _ in instance.crane_starts if at is not None)]
    room = apart * (count - 1)
    low, high = instance.rail or (min(known) - room, max(known) + room)
    starts = [range(low, high + 1) if at is None else [at] for at, _ in instance.crane_starts]
    placings = set(product(*starts))
    for time in range(int(max(duty[3] for duty in duties)) + 1):
        fixed = [
            (crane - 1, at) for crane, at, arrive, depart in duties if arrive <= time <= depart
        ]
        placings = {
            placing
            for placing in placings
            if low <= placing[0] and placing[-1] <= high
            if all(b - a >= apart for a, b in pairwise(placing))
            if all(placing[crane] == at for crane, at in fixed)
        }
        placings = {
            moved for one in placings for moved in product(*((at - 1, at, at + 1) for at in one))
        }
    return bool(placings)
