"""Beam search from the end of the schedule towards its start."""

import numpy as np

from qcyt.problem.compiled import NEVER, Ints, hot, inline, kernel, raised
from qcyt.solvers.backward.bits import has, members, overlap
from qcyt.solvers.backward.crane_bound import CranePrices
from qcyt.solvers.backward.model import Model
from qcyt.solvers.randomness import scramble
from qcyt.solvers.search import tuning
from qcyt.solvers.search.layer import Layer, advance, new_layer, set_root
from qcyt.solvers.search.ranking import Ranking, paced
from qcyt.solvers.search.selection import Pool, new_pool, sort_best, thin_out
from qcyt.solvers.search.stretch import Stretch


@kernel
def beam_search(
    model: Model, prices: CranePrices, ranking: Ranking, stretch: Stretch, width: int, stop: Ints
) -> Ints:
    """The best order found for the stretch, or none if its slacks ruled out every state.

    Invariant: after k steps, each state of the layer is a valid end of the order, k boxes long.
    """
    steps, count = len(stretch.boxes), len(model.hold)
    layer, following = new_layer(model, width), new_layer(model, width)
    set_root(model, stretch, layer)
    pool, found = new_pool(4 * width + 2 * count), np.empty(count, np.int64)
    buckets, rivals = np.empty(4 * width, np.int64), np.empty(width, np.int64)
    parents, boxes = np.empty((steps, width), np.int32), np.empty((steps, width), np.int16)
    size = 1
    for step in range(steps):
        if raised(stop):
            width = 1  # finish greedily, which is nearly instant
        crane_time = ranking.crane_bound + layer.crane_waste[0]
        weight = paced(ranking, crane_time, layer.truck_waste[0], model.trucks, steps - step)
        filled = _expand(
            model,
            prices,
            ranking,
            weight,
            stretch,
            layer,
            min(size, width),
            step,
            pool,
            width,
            found,
        )
        best = pool.order[: sort_best(pool, filled, 2 * width)]
        size = advance(model, layer, following, pool, best, width, buckets, rivals, parents[step])
        if size == 0:
            return found[:0]
        layer, following = following, layer
        for node in range(size):
            boxes[step, node] = layer.box[node]
    node = _best_join(model, stretch, layer, size)
    order = np.empty(steps, np.int64)
    for step in range(steps - 1, -1, -1):
        order[steps - 1 - step], node = boxes[step, node], parents[step, node]
    return order


@hot
def _expand(
    model: Model,
    prices: CranePrices,
    ranking: Ranking,
    weight: float,
    stretch: Stretch,
    layer: Layer,
    size: int,
    step: int,
    pool: Pool,
    width: int,
    found: Ints,
) -> int:
    """Puts the promising children of a layer in the pool, and returns how many.

    Invariant: no child that was left out ranks below `limit`. `found` is scratch.
    """
    filled, limit = 0, np.inf
    for node in range(size):
        if filled >= 4 * width:
            filled, limit = thin_out(pool, filled, 2 * width)
        last, lead, trucks = layer.box[node], layer.lead[node], layer.trucks[node]
        expected = lead + prices.leave[last] + _tolls_due(prices, layer.todo[node], last)
        for k in range(_candidates(ranking, stretch, layer.free[node], last, step, found)):
            box = found[k]
            earliest = max(lead + model.cost[last, box], model.tail[box])
            waste = earliest - expected - prices.enter[box]
            base = layer.score[node] + weight * waste + ranking.noise[box]
            base += ranking.bay_change * (
                last < len(found) and ranking.bays[last] != ranking.bays[box]
            )
            if base >= limit:
                continue
            # Two trucks are worth trying: the last that is back in time, and the first that is not.
            needed, late = earliest - model.hold[box], 0
            for truck in range(len(trucks)):
                late += trucks[truck] <= needed
            for truck in range(max(late - 1, 0), min(late + 1, len(trucks))):
                wait, idle = max(trucks[truck] - needed, 0), max(needed - trucks[truck], 0)
                score = base + weight * wait + ranking.truck * idle
                if score >= limit:
                    continue
                crane_waste = layer.crane_waste[node] + waste + wait
                truck_waste = layer.truck_waste[node] + idle
                if crane_waste > stretch.crane_slack or truck_waste > stretch.truck_slack:
                    continue
                rank = score + risk_of(ranking, trucks, truck, earliest + wait)
                rank += (scramble(layer.key[node] + box + ranking.salt) & 1023) * tuning.TIE_BREAK
                if rank < limit:
                    pool.rank[filled], pool.score[filled] = rank, score
                    move = pool.move[filled]
                    move.parent, move.box, move.truck = node, box, truck
                    move.lead = earliest + wait
                    move.crane_waste, move.truck_waste = crane_waste, truck_waste
                    filled += 1
    return filled


@inline
def _tolls_due(prices: CranePrices, todo: Ints, last: int) -> int:
    """Leaving a finished cluster is no waste: its toll was bound to be paid."""
    cluster, tolls = prices.home[last], 0
    while cluster >= 0 and not overlap(prices.inside[cluster], todo):
        tolls += prices.toll[cluster]
        cluster = prices.parent[cluster]
    return tolls


@inline
def _candidates(
    ranking: Ranking, stretch: Stretch, free: Ints, last: int, step: int, found: Ints
) -> int:
    """The free containers, or the nearest of them, in `found`. Returns how many."""
    size = 0
    if len(stretch.boxes) - step <= 2 * tuning.BRANCHES:
        for k in range(members(free, found)):
            found[size] = found[k]
            size += stretch.release[found[k]] <= step
        return size
    for box in ranking.nearest[last]:
        found[size] = box
        size += has(free, box) & (stretch.release[box] <= step)
        if size == tuning.BRANCHES and last < len(found):
            break
    return size


@inline
def risk_of(ranking: Ranking, trucks: Ints, taken: int, lead: int) -> float:
    """Returns the charge for the trucks that a move at `lead` leaves waiting too long."""
    overdue, due = 0, lead - ranking.patience
    for k in range(len(trucks) - 1):
        due += ranking.cycle
        overdue += max(due - trucks[k + (k >= taken)], 0)
    return ranking.risk * overdue


@hot
def _best_join(model: Model, stretch: Stretch, layer: Layer, size: int) -> int:
    """The state that ends soonest behind the head: its first truck back meets the largest lead."""
    best, chosen = NEVER, 0
    for node in range(size):
        makespan = (
            stretch.head_event + model.cost[layer.box[node], stretch.head_box] + layer.lead[node]
        )
        for truck in range(model.trucks):
            makespan = max(makespan, stretch.head_backs[truck] + layer.trucks[node, -1 - truck])
        if makespan < best:
            best, chosen = makespan, node
    return chosen
