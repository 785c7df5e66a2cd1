"""Working a plan again with other times, as crews would.

Each crane keeps its order, cranes give way in the planned order, and trucks go to whoever asks
first. Times are in ticks, but no longer whole.
"""

from typing import NamedTuple

import numpy as np

from qcyt.problem.compiled import Floats, Ints, hot, inline
from qcyt.problem.dispatching import waits
from qcyt.problem.quay import Quay

UNLOAD, OUT, BACK = range(3)  # the rows of one replay's factors


class Script(NamedTuple):
    """What no replay changes. Arrays are by container, and container C stands for none."""

    first: Ints  # by crane
    following: Ints  # the same crane's next lift
    gates: Ints  # and by crane: the last of that crane's lifts that must have left
    lags: Floats  # and by crane: the travel from then on, or from time 0 if there is no such lift
    reposition: Floats
    unload: Floats
    drive: Floats
    stack: float
    wait_for_truck: bool


class _Progress(NamedTuple):
    heads: Ints  # by crane: its next lift
    requests: Floats  # by crane: when that lift asks for a truck; infinite until this is known
    departs: Floats  # by container, and infinite until it has left
    backs: Floats  # when the trucks are back, as a heap


def replayed(quay: Quay, order: Ints, cranes: Ints, factors: Floats) -> Floats:
    """The makespan of each replay. `factors` is by replay, kind of time and container."""
    script, makespans = _script_of(quay, order, cranes), np.zeros(len(factors))
    departs, backs = np.zeros(len(order) + 1), np.zeros(quay.ticks.trucks)
    progress = _Progress(script.first.copy(), np.zeros(quay.cranes), departs, backs)
    _replay_all(script, progress, factors, makespans)
    return makespans


def _script_of(quay: Quay, order: Ints, cranes: Ints) -> Script:
    """A crane travels between its lifts, so of those in a lift's way the last one clears last."""
    count, ticks, every = len(order), quay.ticks, np.arange(quay.cranes)
    first, following = np.full(quay.cranes, count), np.full(count, count)
    gates = np.full((count, quay.cranes), count)
    done = waits(quay, order, cranes) if quay.cranes > 1 else np.argsort(order)[:, None]
    for crane in np.unique(cranes):
        own = order[cranes[order] == crane]
        first[crane], following[own[:-1]] = own[0], own[1:]
        gates[:, crane] = np.append(count, own)[done[:, crane]]
    distance = np.append(quay.position, 0)[gates] - quay.position[:, None]
    apart = cranes[:, None] - every
    overlap = np.maximum(np.sign(apart) * distance + quay.separation * np.abs(apart), 0)
    lags = quay.gantry * np.where(apart == 0, np.abs(distance), overlap) * (gates < count)
    working = every[first < count]
    lags[first[working], working] = quay.first_arrivals()[working, first[working]]
    boxes = np.arange(count)
    moves = ticks.reposition[gates[boxes, cranes], boxes]
    return Script(
        first,
        following,
        gates,
        lags.astype(np.float64),
        moves.astype(np.float64),
        ticks.unload.astype(np.float64),
        ticks.transport.astype(np.float64),
        float(ticks.stack),
        ticks.wait_for_truck,
    )


@hot
def _replay_all(script: Script, progress: _Progress, factors: Floats, makespans: Floats) -> None:
    for replay in range(len(factors)):
        for crane in range(len(script.first)):
            progress.heads[crane], progress.requests[crane] = script.first[crane], np.inf
        for box in range(len(script.unload)):
            progress.departs[box] = np.inf
        for truck in range(len(progress.backs)):
            progress.backs[truck] = 0.0
        makespans[replay] = _replay(script, progress, factors[replay])


@inline
def _replay(script: Script, progress: _Progress, factors: Floats) -> float:
    """A crane that waits for another will ask after it, so the first known request is the first."""
    heads, requests, departs, backs = progress
    finish = 0.0
    for _ in range(len(script.unload)):
        asker = 0
        for crane in range(len(heads)):
            if requests[crane] == np.inf and heads[crane] < len(script.unload):
                requests[crane] = _request(script, departs, factors, heads[crane])
            if requests[crane] < requests[asker]:
                asker = crane
        box = heads[asker]
        departs[box] = max(requests[asker], backs[0])
        if script.wait_for_truck:
            departs[box] += script.unload[box] * factors[UNLOAD, box]
        complete = departs[box] + script.drive[box] * factors[OUT, box] + script.stack
        _replace_first(backs, complete + script.drive[box] * factors[BACK, box])
        heads[asker], requests[asker] = script.following[box], np.inf
        finish = max(finish, complete)
    return finish


@inline
def _request(script: Script, departs: Floats, factors: Floats, box: int) -> float:
    """Returns when the lift asks for its truck, or infinity while another is in its way."""
    arrive = 0.0
    for crane in range(len(script.first)):
        arrive = max(arrive, departs[script.gates[box, crane]] + script.lags[box, crane])
    start = arrive + script.reposition[box]
    return start if script.wait_for_truck else start + script.unload[box] * factors[UNLOAD, box]


@inline
def _replace_first(heap: Floats, time: float) -> None:
    parent, child = 0, 1
    while child < len(heap):
        if child + 1 < len(heap) and heap[child + 1] < heap[child]:
            child += 1
        if time <= heap[child]:
            break
        heap[parent] = heap[child]
        parent, child = child, 2 * child + 1
    heap[parent] = time
