"""Simulated annealing on true makespans. It trades containers between far ends of an order."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from qcyt.problem.compiled import NEVER, Ints, hot, inline, kernel, raised
from qcyt.problem.timing import send_first_truck
from qcyt.solvers.backward.model import Model
from qcyt.solvers.randomness import below, fraction

_STAGES = 32
_COOLING = 0.15
_NEIGHBOURS = 12
_PLACES_PER_MOVE = 3  # timing this many places costs as much as drawing a move

Cuts = tuple[int, int, int, int]  # a move turns [a, b) [b, c) [c, d) into [c, d) [b, c) [a, b)


class _Timed(NamedTuple):
    """An order with the depot at both ends, and the state after each place.

    `waited` and `idled` add up the crane's and the trucks' lost time so far.
    """

    order: Ints
    event: Ints
    finish: Ints
    waited: Ints
    idled: Ints
    backs: Ints


@kernel
def anneal_timed(
    model: Model,
    nearest: NDArray[np.int16],
    order: Ints,
    tail_waste: int,
    heat: float,
    moves: int,
    random: Ints,
    stop: Ints,
) -> Ints:
    """The best order met while cooling from `heat`."""
    count = len(order)
    now, trial = _new_timed(model), _new_timed(model)
    place, best = np.zeros(count + 1, np.int64), np.full(count + 1, NEVER)
    for k in range(count):
        now.order[k + 1] = order[k]
    _retime(model, now, trial, (1, count + 1, count + 1, count + 1), NEVER, NEVER, NEVER)
    _adopt(now, trial, place, 1, best)
    fleet_work = model.hold.sum() + tail_waste
    for stage in range(_STAGES):
        temperature = heat * _COOLING ** (stage / (_STAGES - 1))
        _stage(
            model,
            nearest,
            now,
            trial,
            place,
            best,
            fleet_work,
            temperature,
            moves // _STAGES,
            random,
            stop,
        )
    return best[1:]


@kernel
def _new_timed(model: Model) -> _Timed:
    size = len(model.hold) + 2
    rows, backs = np.zeros((4, size), np.int64), np.zeros((size, model.trucks), np.int64)
    return _Timed(np.full(size, size - 2), rows[0], rows[1], rows[2], rows[3], backs)


@hot
def _stage(
    model: Model,
    nearest: NDArray[np.int16],
    now: _Timed,
    trial: _Timed,
    place: Ints,
    best: Ints,
    fleet_work: int,
    temperature: float,
    moves: int,
    random: Ints,
    stop: Ints,
) -> None:
    count = len(model.hold)
    while moves > 0 and not raised(stop):
        moves -= 1
        a, b, c, d = cuts = _draw_cuts(nearest, now.order, place, random)
        if not 1 <= a < b <= c < d <= count + 1:
            continue
        path = now.event[count] - now.waited[count] + model.cost[count, now.order[count]]
        path += _path_change(model.cost, now.order, cuts)
        if path + now.waited[a - 1] > now.finish[count] + 10 * temperature:
            continue
        limit = now.finish[count] + int(-temperature * math.log(1 - fraction(random)))
        if _keeps_precedences(model, now.order, place, cuts):
            may_idle = limit * model.trucks - fleet_work
            reached = _retime(model, now, trial, cuts, limit, limit - path, may_idle)
            moves -= (reached - a) // _PLACES_PER_MOVE
            if reached > count:
                _adopt(now, trial, place, a, best)


@inline
def _draw_cuts(nearest: NDArray[np.int16], order: Ints, place: Ints, random: Ints) -> Cuts:
    """Cuts that give some container one of its nearest as predecessor. They may be unusable."""
    count = len(place) - 1
    near = min(_NEIGHBOURS, count)
    one = 1 + below(random, count + 1)
    two = place[nearest[order[one], below(random, 1 + below(random, near))]] + 1
    if below(random, 2):  # swap two adjacent stretches
        three = place[nearest[order[two], below(random, 1 + below(random, near))]] + 1
        if (one > two) + (two > three) + (three > one) != 2:
            return 0, 0, 0, 0
        low, high = min(one, two, three), max(one, two, three)
        return low, one + two + three - low - high, one + two + three - low - high, high
    # Swap two short stretches. Now and then any two will do, as trucks care little for nearness.
    one, two = (one, two) if below(random, 3) else (one, 1 + below(random, count))
    low, high = min(one, two), max(one, two)
    return (
        low,
        low + 1 + below(random, 1 + below(random, 3)),
        high,
        high + 1 + below(random, 1 + below(random, 3)),
    )


@inline
def _path_change(cost: Ints, order: Ints, cuts: Cuts) -> int:
    a, b, c, d = cuts
    change = cost[order[c], order[a - 1]] + cost[order[d], order[b - 1]]
    change -= (
        cost[order[a], order[a - 1]] + cost[order[d], order[d - 1]] + cost[order[b], order[b - 1]]
    )
    if b == c:
        return change + cost[order[a], order[d - 1]]
    return (
        change
        + cost[order[b], order[d - 1]]
        + cost[order[a], order[c - 1]]
        - cost[order[c], order[c - 1]]
    )


@inline
def _keeps_precedences(model: Model, order: Ints, place: Ints, cuts: Cuts) -> bool:
    a, b, c, d = cuts
    for here in range(a, c if len(model.later) else a):
        for k in range(model.later_start[order[here]], model.later_start[order[here] + 1]):
            if (b if here < b else c) <= place[model.later[k]] < d:
                return False
    return True


@inline
def _retime(
    model: Model, now: _Timed, trial: _Timed, cuts: Cuts, limit: int, may_wait: int, may_idle: int
) -> int:
    """Times the moved order into `trial`. Returns the place where too much was lost, or C + 1."""
    a, b, c, d = cuts
    previous, backs = now.order[a - 1], now.backs[a - 1]
    event, finish, waited, idled = (
        now.event[a - 1],
        now.finish[a - 1],
        now.waited[a - 1],
        now.idled[a - 1],
    )
    for k in range(a, len(model.hold) + 1):
        source = k + c - a if k < a + d - c else k + b - (a + d - c) if k < d - b + a else k + b - d
        box = now.order[source if k < d else k]
        ready = event + model.cost[box, previous]
        event = max(ready, backs[0])
        waited, idled = waited + event - ready, idled + event - backs[0]
        finish = max(finish, event + model.tail[box])
        if waited > may_wait or finish > limit or (idled > may_idle and len(backs) > 1):
            return k
        send_first_truck(backs, trial.backs[k], event + model.hold[box])
        previous, backs = box, trial.backs[k]
        trial.order[k], trial.event[k], trial.finish[k] = box, event, finish
        trial.waited[k], trial.idled[k] = waited, idled
    return len(model.hold) + 1


@hot
def _adopt(now: _Timed, trial: _Timed, place: Ints, first: int, best: Ints) -> None:
    """`best` is the best makespan so far, followed by its order."""
    for k in range(first, len(best)):
        now.order[k], now.event[k], now.finish[k] = trial.order[k], trial.event[k], trial.finish[k]
        now.waited[k], now.idled[k], place[trial.order[k]] = trial.waited[k], trial.idled[k], k
        for truck in range(now.backs.shape[1]):
            now.backs[k, truck] = trial.backs[k, truck]
    if now.finish[len(best) - 1] < best[0]:
        for k in range(len(best)):
            best[k] = now.order[k] if k else now.finish[len(best) - 1]
