from dataclasses import asdict, replace

import pytest

import qcyt
from qcyt.problem.evaluation import schedule_of
from tests.support import awkward, figure_6, valid_orders


def rows(instance, place=0, **changes):
    lifts = [asdict(lift) for lift in schedule_of(instance, [0, 1, 2])]
    lifts[place] |= changes
    return lifts


@pytest.mark.parametrize(
    ("rule", "instance", "schedule"),
    [
        ("containers", figure_6(), rows(figure_6())[:2]),
        ("containers", figure_6(), rows(figure_6(), 1, container="1")),
        ("containers", figure_6(), rows(figure_6(), 1, container="9")),
        ("precedence", figure_6(precedences=[["3", "1"]]), rows(figure_6())),
        ("fleet", figure_6(), rows(figure_6(), truck=3)),
        ("fleet", figure_6(), rows(figure_6(), truck=0)),
        ("reposition", figure_6(), rows(figure_6(), 1, start=5, ready=8)),
        ("unload", figure_6(), rows(figure_6(), ready=2)),
        ("handover", figure_6(), rows(figure_6(), depart=2, complete=8)),
        ("truck", figure_6(), rows(figure_6(), 1, truck=1)),
        ("safety", figure_6(wait_for_truck=True), rows(figure_6())),
        ("transport", figure_6(), rows(figure_6(), complete=8)),
        ("format", figure_6(), rows(figure_6(), start=float("nan"))),
        ("format", figure_6(), rows(figure_6(), start="0")),
        ("format", figure_6(), [{"container": "1"}]),
    ],
)
def test_each_broken_rule_is_named(rule, instance, schedule):
    with pytest.raises(qcyt.ScheduleError) as caught:
        qcyt.check(instance, schedule)
    assert caught.value.rule == rule


def test_needless_waiting_is_allowed():
    assert qcyt.check(figure_6(), rows(figure_6(), 2, depart=100, complete=106)) == 106


@pytest.mark.parametrize("seed", range(60))
def test_no_lift_can_leave_a_thousandth_earlier(seed):
    instance = awkward(seed)
    lifts = list(schedule_of(instance, valid_orders(instance)[-1]))
    for place, lift in enumerate(lifts):
        times = {
            key: getattr(lift, key) - 0.001 for key in ("start", "ready", "depart", "complete")
        }
        with pytest.raises(qcyt.ScheduleError):
            qcyt.check(instance, [*lifts[:place], replace(lift, **times), *lifts[place + 1 :]])
