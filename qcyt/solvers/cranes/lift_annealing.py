"""Simulated annealing on single lifts, with true times. It settles what the routes only guess."""

import math
from typing import NamedTuple

import numpy as np

from qcyt.problem.compiled import NEVER, Ints, hot, inline, kernel, raised
from qcyt.problem.quay import Quay
from qcyt.problem.quay_timing import Timeline, add_lift, arrival, new_timeline, retime
from qcyt.solvers.cranes import tuning
from qcyt.solvers.randomness import below, fraction


class _State(NamedTuple):
    boxes: Ints  # by place, like the next
    cranes: Ints
    place: Ints  # by container


class _Outlook(NamedTuple):
    """What the lifts before a batch's first place leave behind."""

    last: Ints
    backs: Ints


@kernel
def anneal_lifts(
    quay: Quay, order: Ints, cranes: Ints, heat: float, work: int, random: Ints, stop: Ints
) -> tuple[Ints, Ints]:
    """Returns the best order and cranes met while timing about `work` lifts."""
    count, line = len(order), new_timeline(quay)
    now = _State(order.copy(), np.zeros(count, np.int64), np.zeros(count, np.int64))
    for place in range(count):
        now.cranes[place], now.place[order[place]] = cranes[order[place]], place
    trial = _State(now.boxes.copy(), now.cranes.copy(), now.place.copy())
    best_order, best_cranes = order.copy(), cranes.copy()
    before = _Outlook(line.last.copy(), line.backs.copy())
    best, done = retime(quay, line, order, cranes), 0
    while done < work and not raised(stop):
        temperature = heat * tuning.LIFT_COOLING ** (done / work)
        first = _first_place(quay, random)
        best = _batch(
            quay,
            line,
            before,
            now,
            trial,
            first,
            temperature,
            best,
            best_order,
            best_cranes,
            random,
        )
        done += count + tuning.LIFT_BATCH * (count - first) // 2
    return best_order, best_cranes


@inline
def _first_place(quay: Quay, random: Ints) -> int:
    """Mostly near the end, where a move is quick to time and the last deliveries count."""
    count = len(quay.position)
    reach = count if below(random, 4) == 0 else min(count, tuning.END_LIFTS * quay.cranes)
    return max(count - 2 - below(random, reach + tuning.WINDOW * quay.cranes // 2), 0)


@hot
def _batch(
    quay: Quay,
    line: Timeline,
    before: _Outlook,
    now: _State,
    trial: _State,
    first: int,
    temperature: float,
    best: int,
    best_order: Ints,
    best_cranes: Ints,
    random: Ints,
) -> int:
    """Tries moves from place `first` on. Returns the best makespan.

    Invariant: between moves `trial` equals `now`, and the timeline holds all before `first`.
    """
    count, due = len(now.boxes), best - int(tuning.DUE_MARGIN * temperature) - 1
    for crane in range(quay.cranes):
        before.last[crane] = count
    for truck in range(len(before.backs)):
        before.backs[truck] = 0
    _time(quay, line, before, now, 0, count, 0, due, np.inf)
    _sort_by_event(quay, line, now)
    _adopt(now, trial, 0, count - 1)
    settled = _time(quay, line, before, now, 0, first, 0, due, np.inf)[1]
    for crane in range(quay.cranes):
        before.last[crane] = line.last[crane]
    for truck in range(len(before.backs)):
        before.backs[truck] = line.backs[truck]
    energy = _time(quay, line, before, now, first, count, settled, due, np.inf)[0]
    for _ in range(tuning.LIFT_BATCH):
        low, high = _change(quay, trial, first, random)
        limit, found, makespan = energy - temperature * math.log(1 - fraction(random)), np.inf, 0
        if _is_valid(quay, trial, low, high):
            found, makespan = _time(quay, line, before, trial, first, count, settled, due, limit)
        if found > limit:
            _adopt(now, trial, low, high)
            continue
        energy = found
        _adopt(trial, now, low, high)
        if makespan < best:
            best = makespan
            for place in range(count):
                best_order[place], best_cranes[now.boxes[place]] = (
                    now.boxes[place],
                    now.cranes[place],
                )
    return best


@hot
def _time(
    quay: Quay,
    line: Timeline,
    before: _Outlook,
    state: _State,
    first: int,
    end: int,
    makespan: int,
    due: int,
    limit: float,
) -> tuple[float, int]:
    """Returns the energy and the makespan, or gives up once the energy is above `limit`.

    The energy is the makespan, and some of the time by which each box is stacked after `due`.
    """
    for crane in range(quay.cranes):
        line.last[crane] = before.last[crane]
    for truck in range(len(line.backs)):
        line.backs[truck] = before.backs[truck]
    late = 0
    for place in range(first, end):
        box, crane = state.boxes[place], state.cranes[place]
        complete = add_lift(quay, line, box, crane, arrival(quay, line, box, crane))
        makespan, late = max(makespan, complete), late + max(complete - due, 0)
        if makespan + tuning.LATE_WEIGHT * late > limit:
            return np.inf, NEVER
    return makespan + tuning.LATE_WEIGHT * late, makespan


@inline
def _sort_by_event(quay: Quay, line: Timeline, state: _State) -> None:
    """Trucks go out in the order's sequence, which is best when that is the sequence in time."""
    for k in range(1, len(state.boxes)):
        while k and _event(quay, line, state.boxes[k - 1]) > _event(quay, line, state.boxes[k]):
            _exchange(state, k - 1, k, True)
            k -= 1


@inline
def _event(quay: Quay, line: Timeline, box: int) -> int:
    return line.depart[box] - quay.ticks.wait_for_truck * quay.ticks.unload[box]


@inline
def _exchange(state: _State, one: int, other: int, with_cranes: bool) -> None:
    state.boxes[one], state.boxes[other] = state.boxes[other], state.boxes[one]
    state.place[state.boxes[one]], state.place[state.boxes[other]] = one, other
    if with_cranes:
        state.cranes[one], state.cranes[other] = state.cranes[other], state.cranes[one]


@hot
def _change(quay: Quay, state: _State, first: int, random: Ints) -> tuple[int, int]:
    """Makes one random change from place `first` on, and returns the places that it spans."""
    count, window = len(state.boxes), tuning.WINDOW * quay.cranes
    one = first + below(random, min(window, count - first))
    other = min(max(one + below(random, 2 * window + 1) - window, first), count - 1)
    kind, crane = below(random, 16), state.cranes[one]
    if kind < 3:  # two boxes of one bay trade their turns, however far apart
        for _ in range(window):
            other = first + below(random, count - first)
            if quay.position[state.boxes[other]] == quay.position[state.boxes[one]]:
                break
    step = 1 if one < other else -1
    if 3 <= kind < 11:
        while state.cranes[other] != crane:
            other -= step
    if kind < 7 or kind == 11:
        _exchange(state, one, other, False)
    elif kind < 11:  # the box takes another turn of its crane, and those between move up
        here = one
        for place in range(one + step, other + step, step):
            if state.cranes[place] == crane:
                _exchange(state, here, place, False)
                here = place
    else:
        other = one + (other - one) // (1 + below(random, 4))
        if kind > 13:
            state.cranes[one] = crane + 2 * below(random, 2) - 1
        for place in range(one, other, step):
            _exchange(state, place, place + step, True)
    return min(one, other), max(one, other)


@inline
def _is_valid(quay: Quay, state: _State, low: int, high: int) -> bool:
    for place in range(low, high + 1):
        box = state.boxes[place]
        if not quay.first_crane[box] <= state.cranes[place] <= quay.last_crane[box]:
            return False
        for k in range(quay.ticks.above_start[box], quay.ticks.above_start[box + 1]):
            if state.place[quay.ticks.above[k]] > place:
                return False
    return True


@hot
def _adopt(source: _State, target: _State, low: int, high: int) -> None:
    for place in range(low, high + 1):
        target.boxes[place], target.cranes[place] = source.boxes[place], source.cranes[place]
        target.place[source.boxes[place]] = place
