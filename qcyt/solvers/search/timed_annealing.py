"""Simulated annealing on true makespans. It trades containers between far ends of an order."""

import math
from typing import NamedTuple

import numpy as np

from qcyt.problem.compiled import NEVER, Ints, hot, inline, kernel, raised
from qcyt.problem.timing import send_first_truck
from qcyt.solvers.backward.model import Model
from qcyt.solvers.randomness import fraction
from qcyt.solvers.search import tuning
from qcyt.solvers.search.moves import Cuts, draw_cuts, keeps_precedences, source_of, tour_change
from qcyt.solvers.search.ranking import Nearest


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
    nearest: Nearest,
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
    fleet_work, share = model.hold.sum() + tail_waste, moves // tuning.TIMED_STAGES
    for stage in range(tuning.TIMED_STAGES):
        warmth = heat * tuning.COOLING ** (stage / (tuning.TIMED_STAGES - 1))
        _stage(model, nearest, now, trial, place, best, fleet_work, warmth, share, random, stop)
    return best[1:]


@kernel
def _new_timed(model: Model) -> _Timed:
    size = len(model.hold) + 2
    return _Timed(
        order=np.full(size, size - 2),
        event=np.zeros(size, np.int64),
        finish=np.zeros(size, np.int64),
        waited=np.zeros(size, np.int64),
        idled=np.zeros(size, np.int64),
        backs=np.zeros((size, model.trucks), np.int64),
    )


@hot
def _stage(
    model: Model,
    nearest: Nearest,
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
    """Moves at one temperature. Invariant: `now` is valid and timed, and `place` inverts it."""
    count = len(model.hold)
    while moves > 0 and not raised(stop):
        moves -= 1
        a, b, c, d = cuts = draw_cuts(nearest, now.order, place, random)
        if not 1 <= a < b <= c < d <= count + 1:
            continue
        tour = now.event[count] - now.waited[count] + model.cost[count, now.order[count]]
        tour += tour_change(model.cost, now.order, cuts)
        if tour + now.waited[a - 1] > now.finish[count] + tuning.TIMED_HOPELESS * temperature:
            continue
        limit = now.finish[count] + int(-temperature * math.log(1 - fraction(random)))
        if keeps_precedences(model, now.order, place, cuts):
            may_idle = limit * model.trucks - fleet_work
            reached = _retime(model, now, trial, cuts, limit, limit - tour, may_idle)
            moves -= (reached - a) // tuning.PLACES_PER_MOVE
            if reached > count:
                _adopt(now, trial, place, a, best)


@inline
def _retime(
    model: Model, now: _Timed, trial: _Timed, cuts: Cuts, limit: int, may_wait: int, may_idle: int
) -> int:
    """Times the moved order into `trial`. Returns the place where too much was lost, or C + 1."""
    kept = cuts[0] - 1
    previous, event, backs = now.order[kept], now.event[kept], now.backs[kept]
    finish, waited, idled = now.finish[kept], now.waited[kept], now.idled[kept]
    for k in range(cuts[0], len(model.hold) + 1):
        box = now.order[source_of(cuts, k)]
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
