"""A beam that solves each state's assignment problem again, for instances with no precedences.

The plain beam's fixed prices let it use up cheap arcs that the rest of the order needs.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from qcyt.problem.bounds import FORBIDDEN
from qcyt.problem.compiled import Ints, hot, inline, raised
from qcyt.solvers.backward.analysis import Analysis
from qcyt.solvers.backward.fleet_bound import Chains
from qcyt.solvers.backward.model import Model, replace_truck
from qcyt.solvers.backward.repricing import (
    Assignments,
    inherit,
    is_left,
    new_assignments,
    price_children,
    prices_left,
)
from qcyt.solvers.randomness import scramble
from qcyt.solvers.search import tuning
from qcyt.solvers.search.beam import risk_of
from qcyt.solvers.search.ranking import Ranking, paced
from qcyt.solvers.search.selection import Pool, new_pool, sort_best, thin_out


class _States(NamedTuple):
    """A row per state, for two layers."""

    last: Ints
    key: Ints  # hashes the containers placed
    idled: Ints  # by the trucks so far
    head: Ints  # the cheapest of the listed heads that is still whole
    trucks: Ints
    prices: Assignments
    rival: Ints  # the state before it in its bucket
    buckets: Ints


def suits_pricing(analysis: Analysis) -> bool:
    """Whether the crane's arcs matter, and an assignment says all that there is to say of them."""
    model = analysis.model
    plain = model.trucks > 1 and not len(model.later) and not analysis.bays.any()
    solved = len(model.hold) <= tuning.MAX_PRICED and analysis.assignment.successor.min() >= 0
    return plain and solved and analysis.crane_bound >= tuning.LEAST_CRANE_LOAD * analysis.bound


def priced_beam(
    analysis: Analysis, heads: Chains, ranking: Ranking, width: int, stop: Ints
) -> Ints:
    """The best order found, or none if stopped. It tries to keep one of `heads` for the end."""
    model, count, rows = analysis.model, len(analysis.model.hold), 2 * width
    states = _States(
        last=np.full(rows, count),
        key=np.zeros(rows, np.int64),
        idled=np.zeros(rows, np.int64),
        head=np.zeros(rows, np.int64),
        trucks=np.full((rows, model.trucks), model.unused),
        prices=new_assignments(model.cost, analysis.assignment, rows),
        rival=np.zeros(rows, np.int64),
        buckets=np.zeros(4 * width, np.int64),
    )
    parents, boxes = np.empty((count, width), np.int32), np.empty((count, width), np.int16)
    pool, heads = new_pool(4 * width + 2 * count), Chains(heads.boxes.copy(), *heads[1:])
    first, size = _search(model, heads, ranking, states, pool, parents, boxes, stop)
    layer, order = slice(first, first + size), np.empty(count if size else 0, np.int64)
    node = (
        (states.trucks[layer, -1] + model.cost[states.last[layer], count]).argmin() if size else 0
    )
    for place in range(len(order)):
        order[place], node = boxes[-1 - place, node], parents[-1 - place, node]
    return order


@hot
def _search(
    model: Model,
    heads: Chains,
    ranking: Ranking,
    states: _States,
    pool: Pool,
    parents: NDArray[np.int32],
    boxes: NDArray[np.int16],
    stop: Ints,
) -> tuple[int, int]:
    """Invariant: the layer is `size` rows of `states` from row `first`. Returns those two."""
    (count, width), first, size = parents.shape, 0, 1
    for step in range(count):
        filled, worst, reserving = 0, np.inf, count - step > model.trucks
        crane_time = max(states.trucks[first, -1], 0) + prices_left(states.prices, first)
        weight = paced(ranking, crane_time, states.idled[first], model.trucks, count - step)
        for row in range(first, first + size):
            if raised(stop):
                return 0, 0
            if filled >= 4 * width:
                filled, worst = thin_out(pool, filled, 2 * width)
            filled = _expand(
                model, heads, reserving, ranking, weight, states, row, pool, filled, worst
            )
        following, size = width - first, 0
        for slot in range(len(states.buckets)):
            states.buckets[slot] = -1
        for chosen in pool.order[: sort_best(pool, filled, 2 * width)]:
            if size < width and _is_kept(model, states, pool, chosen, following + size):
                move = pool.move[chosen]
                parents[step, size], boxes[step, size] = move.parent - first, move.box
                states.head[following + size] = _head_without(heads, states, move.parent, move.box)
                size += 1
        first = following
    return first, size


@inline
def _head_without(heads: Chains, states: _States, row: int, box: int) -> int:
    """Returns the cheapest head that is whole in this state without `box`, or their number."""
    for head in range(states.head[row], len(heads.waste)):
        whole = True
        for member in heads.boxes[head]:
            whole &= is_left(states.prices, row, member) & (member != box)
        if whole:
            return head
    return len(heads.waste)


@inline
def _head_waste(heads: Chains, head: int) -> int:
    return heads.waste[head] if head < len(heads.waste) else heads.otherwise


@inline
def _expand(
    model: Model,
    heads: Chains,
    reserving: bool,
    ranking: Ranking,
    weight: float,
    states: _States,
    row: int,
    pool: Pool,
    filled: int,
    worst: float,
) -> int:
    """Adds a state's children that rank below `worst` to the pool, and returns how full that is."""
    last, trucks, prices = states.last[row], states.trucks[row], states.prices
    lead, rest = trucks[-1] if last < len(model.hold) else 0, prices_left(prices, row)
    wasted = states.idled[row] + reserving * _head_waste(heads, states.head[row])
    affordable = int(min(float(FORBIDDEN), (worst - ranking.truck * wasted) / weight))
    price_children(
        prices,
        row,
        last,
        min(max(affordable + 1 - lead - rest - prices.leave[row, last], 0), FORBIDDEN),
    )
    for box in range(len(model.hold)):
        earliest, before = (
            max(lead + model.cost[last, box], model.tail[box]),
            rest - prices.enter[row, box],
        )
        if earliest + before > affordable or not is_left(prices, row, box):
            continue
        needed, late, reserved = earliest - model.hold[box], 0, -1
        for truck in range(len(trucks)):
            late += trucks[truck] <= needed
        for truck in range(max(late - 1, 0), min(late + 1, len(trucks))):
            own, idle = earliest + max(trucks[truck] - needed, 0), max(needed - trucks[truck], 0)
            rank = weight * (own + before) + ranking.truck * (wasted + idle)
            if rank >= worst:
                continue
            if reserved < 0:
                reserved = (
                    states.idled[row]
                    + reserving * _head_waste(heads, _head_without(heads, states, row, box))
                    - wasted
                )
            rank += ranking.truck * reserved + risk_of(ranking, trucks, truck, own)
            rank += (scramble(states.key[row] + box + ranking.salt) & 1023) * tuning.TIE_BREAK
            if rank < worst:
                pool.rank[filled], move = rank, pool.move[filled]
                move.parent, move.box, move.truck, move.lead = row, box, truck, own
                move.truck_waste = states.idled[row] + idle
                filled += 1
    return filled


@inline
def _is_kept(model: Model, states: _States, pool: Pool, chosen: int, row: int) -> bool:
    """Writes a move's state to `row`, and returns whether no better state dominates it."""
    move = pool.move[chosen]
    states.last[row], states.idled[row] = move.box, move.truck_waste
    states.key[row] = states.key[move.parent] ^ scramble(move.box + 1)
    replace_truck(states.trucks[move.parent], states.trucks[row], move.truck, move.lead)
    slot = ((scramble(states.key[row] + move.box) >> 31) * len(states.buckets)) >> 32
    rival = states.buckets[slot]
    for _ in range(tuning.RIVALS):
        if rival < 0:
            break
        worse = states.key[rival] != states.key[row] or states.last[rival] != move.box
        for truck in range(model.trucks):
            worse |= states.trucks[rival, truck] > states.trucks[row, truck]
        if not worse:
            return False
        rival = states.rival[rival]
    states.rival[row], states.buckets[slot] = states.buckets[slot], row
    inherit(states.prices, move.parent, states.last[move.parent], row, move.box)
    return True
