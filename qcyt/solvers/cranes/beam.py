"""Beam search that fills the slots from the last to the first, so that trucks and cranes meet.

As for one crane, times are leads: they count back from the makespan.
"""

import math
from typing import NamedTuple

import numpy as np
from numba.cpython.unsafe.numbers import trailing_zeros
from numpy.typing import NDArray

from qcyt.problem.compiled import NEVER, Floats, Ints, hot, inline, kernel, raised
from qcyt.problem.quay import Quay
from qcyt.problem.timing import delivery, round_trip
from qcyt.solvers.backward.bits import flip, has, words_for
from qcyt.solvers.backward.model import replace_truck
from qcyt.solvers.cranes import tuning
from qcyt.solvers.cranes.piles import Piles
from qcyt.solvers.cranes.slots import Slots
from qcyt.solvers.randomness import scramble
from qcyt.solvers.search.selection import Pool, new_pool, sort_best, thin_out


class Weights(NamedTuple):
    """A state's rank is the waste of each crane and of the trucks, by how critical each looks."""

    softness: float  # a side that looks this much less critical has 1/e of the weight
    truck_bias: float  # added to the trucks' estimate
    floor: float  # the least weight of any side
    risk: float  # on trucks that are left for long, as a multiple of their idling's weight
    patience: int
    cycle: float  # from one truck's event to the next
    noise: Floats  # by container
    salt: int


class _Layer(NamedTuple):
    """A row per state. Sets hold places in the piles."""

    score: Floats
    key: Ints  # hashes the boxes placed
    holds: Ints  # the truck time of the boxes left
    next_box: Ints  # by crane: its earliest lift so far, or C
    next_start: Ints  # by crane: that lift's lead
    trucks: Ints  # ascending leads
    arrive: Ints  # by visit: the lead of its arrival, once it is filled
    todo: Ints
    free: Ints


class _Step(NamedTuple):
    visit: int
    opens: bool  # the visit's last lift, which is the first to be placed
    closes: bool
    crane_weight: float
    truck_weight: float


@kernel
def fill_slots(
    quay: Quay, piles: Piles, slots: Slots, weights: Weights, width: int, stop: Ints
) -> tuple[Ints, Ints]:
    """Returns the box of each slot in the best state, and the lead of its truck event.

    Invariant: after k steps, each state has filled the last k slots without breaking a rule.
    """
    count = len(piles.boxes)
    layer, following = _new_layer(quay, slots, width), _new_layer(quay, slots, width)
    _set_root(quay, piles, slots, layer)
    pool, seen = new_pool(4 * width + 2 * tuning.BRANCHES), np.zeros(8 * width, np.int64)
    parents, boxes = np.empty((count, width), np.int32), np.empty((count, width), np.int16)
    leads, left, heads = (
        np.empty((count, width), np.int64),
        slots.size.copy(),
        np.zeros(quay.cranes, np.int64),
    )
    for slot in range(count):
        crane = slots.crane[slots.visit[slot]]
        heads[crane] = max(heads[crane], slots.head[slot])
    size = 1
    for slot in range(count):
        width = 1 if raised(stop) else width  # finish greedily, which is nearly instant
        visit = slots.visit[slot]
        heads[slots.crane[visit]] = slots.head[slot]
        crane, truck = _criticality(quay, layer, weights, heads, slots.crane[visit])
        step = _Step(visit, left[visit] == slots.size[visit], left[visit] == 1, crane, truck)
        left[visit] -= 1
        filled = _expand(quay, piles, slots, weights, layer, min(size, width), step, pool, width)
        best = pool.order[: sort_best(pool, filled, 2 * width)]
        size = _advance(quay, slots, layer, following, step, pool, best, width, seen, parents[slot])
        layer, following = following, layer
        for node in range(size):
            boxes[slot, node], leads[slot, node] = (
                layer.next_box[node, slots.crane[visit]],
                layer.next_start[node, slots.crane[visit]],
            )
    node = _best_node(quay, piles, slots, layer, size)
    order, events = np.empty(count, np.int64), np.empty(count, np.int64)
    for slot in range(count - 1, -1, -1):
        order[slot] = boxes[slot, node]
        lifting = 0 if quay.ticks.wait_for_truck else quay.ticks.unload[order[slot]]
        events[slot], node = leads[slot, node] - lifting, parents[slot, node]
    return order, events


@kernel
def _new_layer(quay: Quay, slots: Slots, width: int) -> _Layer:
    count = len(quay.position)
    return _Layer(
        score=np.zeros(width),
        key=np.zeros(width, np.int64),
        holds=np.zeros(width, np.int64),
        next_box=np.full((width, quay.cranes), count),
        next_start=np.zeros((width, quay.cranes), np.int64),
        trucks=np.zeros((width, quay.ticks.trucks if quay.ticks.trucks < count else 1), np.int64),
        arrive=np.zeros((width, len(slots.crane)), np.int64),
        todo=np.zeros((width, words_for(count)), np.int64),
        free=np.zeros((width, words_for(count)), np.int64),
    )


@hot
def _set_root(quay: Quay, piles: Piles, slots: Slots, layer: _Layer) -> None:
    """A truck with no later event has a lead so low that it never binds."""
    ticks, unused = quay.ticks, 0
    for box in range(len(piles.boxes)):
        unused = min(unused, -ticks.transport[box])
        layer.holds[0] += _hold(quay, box)
        flip(layer.todo[0], slots.place[box])
        if ticks.below_start[box] == ticks.below_start[box + 1]:
            flip(layer.free[0], slots.place[box])
    for truck in range(layer.trucks.shape[1]):
        layer.trucks[0, truck] = unused


@inline
def _hold(quay: Quay, box: int) -> int:
    return round_trip(quay.ticks, box) + quay.ticks.wait_for_truck * quay.ticks.unload[box]


@hot
def _criticality(
    quay: Quay, layer: _Layer, weights: Weights, heads: Ints, crane: int
) -> tuple[float, float]:
    """Returns the weights of this crane's waste and of one truck's, judged from the best state."""
    fleet, driving = layer.trucks.shape[1], layer.holds[0]
    for lead in layer.trucks[0]:
        driving += lead
    pool = driving / fleet + weights.truck_bias if fleet == quay.ticks.trucks else -np.inf
    worst = pool
    for other in range(quay.cranes):
        worst = max(worst, heads[other] + layer.next_start[0, other])
    total = truck = math.exp((pool - worst) / weights.softness)
    for other in range(quay.cranes):
        total += (
            math.exp((heads[other] + layer.next_start[0, other] - worst) / weights.softness)
            / quay.cranes
        )
    own = math.exp((heads[crane] + layer.next_start[0, crane] - worst) / weights.softness)
    truck = (truck / total + weights.floor) * (fleet == quay.ticks.trucks)
    return (own / total + weights.floor) / quay.cranes, truck / fleet


@hot
def _expand(
    quay: Quay,
    piles: Piles,
    slots: Slots,
    weights: Weights,
    layer: _Layer,
    size: int,
    step: _Step,
    pool: Pool,
    width: int,
) -> int:
    """Puts the promising children of a layer in the pool, and returns how many."""
    ticks, crane, none = quay.ticks, slots.crane[step.visit], len(piles.boxes)
    first, end = slots.first[step.visit], slots.first[step.visit] + slots.size[step.visit]
    filled, limit = 0, np.inf
    for node in range(size):
        if filled >= 4 * width:
            filled, limit = thin_out(pool, filled, 2 * width)
        following, trucks = layer.next_box[node, crane], layer.trucks[node]
        expected, release = layer.next_start[node, crane], _release(slots, layer, node, step)
        place, tried = _next_member(layer.free[node], first, end), 0
        while place < end and tried < tuning.BRANCHES:
            box, tried = piles.boxes[place], tried + 1
            place, earliest = (
                _next_member(layer.free[node], place + 1, end),
                max(release, delivery(ticks, box)),
            )
            waste = 0
            if following < none:
                travel = quay.gantry * abs(quay.position[box] - quay.position[following])
                earliest = max(earliest, expected + ticks.reposition[box, following] + travel)
                waste = -piles.quickest[following]
            base = layer.score[node] + step.crane_weight * (
                waste + earliest - expected + weights.noise[box]
            )
            if base >= limit:
                continue
            # Two trucks are worth trying: the last that is back in time, and the first that is not.
            needed, late = earliest - round_trip(ticks, box), 0
            if len(trucks) < ticks.trucks:
                trucks[0] = needed
            for truck in range(len(trucks)):
                late += trucks[truck] <= needed
            for truck in range(max(late - 1, 0), min(late + 1, len(trucks))):
                wait, idle = max(trucks[truck] - needed, 0), max(needed - trucks[truck], 0)
                score = base + step.crane_weight * wait + step.truck_weight * idle
                if score >= limit:
                    continue
                rank = score + step.truck_weight * _risk(weights, trucks, truck, earliest + wait)
                rank += (scramble(layer.key[node] + box + weights.salt) & 1023) * tuning.TIE_BREAK
                if rank < limit:
                    pool.rank[filled], pool.score[filled] = rank, score
                    move = pool.move[filled]
                    move.parent, move.box, move.truck, move.lead = node, box, truck, earliest + wait
                    filled += 1
    return filled


@inline
def _next_member(bits: Ints, place: int, end: int) -> int:
    """Returns the set's first member from `place` on, or at least `end`."""
    while place < end:
        rest = bits[place >> 6] >> (place & 63)
        if rest:
            return place + trailing_zeros(rest)
        place = (place | 63) + 1
    return end


@inline
def _release(slots: Slots, layer: _Layer, node: int, step: _Step) -> int:
    """Returns the least lead at which the visit can end, for those that must wait for it."""
    lead = 0
    for later in range(step.visit + 1, len(slots.crane) if step.opens else 0):
        if slots.lag[step.visit, later] >= 0 and slots.crane[later] != slots.crane[step.visit]:
            lead = max(lead, layer.arrive[node, later] + slots.lag[step.visit, later])
    return lead


@inline
def _risk(weights: Weights, trucks: Ints, taken: int, lead: int) -> float:
    """Returns the charge for the trucks that a move at `lead` leaves waiting too long."""
    overdue, due = 0.0, float(lead - weights.patience)
    for k in range(len(trucks) - 1):
        due += weights.cycle
        overdue += max(due - trucks[k + (k >= taken)], 0.0)
    return weights.risk * overdue


@hot
def _advance(
    quay: Quay,
    slots: Slots,
    layer: _Layer,
    following: _Layer,
    step: _Step,
    pool: Pool,
    best: Ints,
    width: int,
    seen: Ints,
    parents: NDArray[np.int32],
) -> int:
    """Builds the next layer from the best moves, no two alike. Returns its size."""
    ticks, crane, size = quay.ticks, slots.crane[step.visit], 0
    for chosen in best:
        move = pool.move[chosen]
        node, box = move.parent, move.box
        key = layer.key[node] ^ scramble(box + 1)
        likeness = scramble(key + box + (move.lead << 20))
        bucket = ((likeness >> 31) * len(seen)) >> 32
        if seen[bucket] == likeness:
            continue
        seen[bucket], parents[size] = likeness, node
        _inherit(layer, node, following, size)
        following.score[size], following.key[size] = pool.score[chosen], key
        following.holds[size] = layer.holds[node] - _hold(quay, box)
        start = move.lead + ticks.unload[box]
        following.next_box[size, crane], following.next_start[size, crane] = box, start
        _send(
            layer.trucks[node],
            following.trucks[size],
            move.truck,
            start if ticks.wait_for_truck else move.lead,
        )
        if step.closes:
            following.arrive[size, step.visit] = (
                start + ticks.reposition[slots.comes_from[step.visit], box]
            )
        _place(quay, slots, following.todo[size], following.free[size], box)
        size += 1
        if size == width:
            break
    return size


@inline
def _send(leads: Ints, after: Ints, truck: int, lead: int) -> None:
    """Another crane may have a larger lead, so the new one is sorted in."""
    replace_truck(leads, after, truck, lead)
    k = len(after) - 1
    while k and after[k - 1] > lead:
        after[k], k = after[k - 1], k - 1
    after[k] = lead


@inline
def _inherit(layer: _Layer, node: int, following: _Layer, child: int) -> None:
    for crane in range(layer.next_box.shape[1]):
        following.next_box[child, crane] = layer.next_box[node, crane]
        following.next_start[child, crane] = layer.next_start[node, crane]
    for visit in range(layer.arrive.shape[1]):
        following.arrive[child, visit] = layer.arrive[node, visit]
    for word in range(layer.todo.shape[1]):
        following.todo[child, word] = layer.todo[node, word]
        following.free[child, word] = layer.free[node, word]


@inline
def _place(quay: Quay, slots: Slots, todo: Ints, free: Ints, box: int) -> None:
    """Takes `box` out of both sets, and frees those above it that now stand on nothing left."""
    ticks = quay.ticks
    flip(todo, slots.place[box])
    flip(free, slots.place[box])
    for above in ticks.above[ticks.above_start[box] : ticks.above_start[box + 1]]:
        if _is_free(quay, slots, todo, above):
            flip(free, slots.place[above])


@inline
def _is_free(quay: Quay, slots: Slots, todo: Ints, box: int) -> bool:
    for k in range(quay.ticks.below_start[box], quay.ticks.below_start[box + 1]):
        if has(todo, slots.place[quay.ticks.below[k]]):
            return False
    return True


@hot
def _best_node(quay: Quay, piles: Piles, slots: Slots, layer: _Layer, size: int) -> int:
    """Returns the state whose cranes, from their starts, end soonest."""
    best, chosen = NEVER, 0
    for node in range(size):
        makespan = 0
        for visit in range(len(slots.crane)):
            crane, here = slots.crane[visit], quay.position[piles.boxes[slots.first[visit]]]
            travel = quay.gantry * quay.placed[crane] * abs(here - quay.start[crane])
            makespan = max(makespan, layer.arrive[node, visit] + quay.ready[crane] + travel)
        if makespan < best:
            best, chosen = makespan, node
    return chosen
