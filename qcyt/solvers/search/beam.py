"""Beam search from the end of the schedule towards its start."""

import numpy as np

from qcyt.problem.compiled import NEVER, Ints, hot, inline, kernel, raised
from qcyt.solvers.backward.bits import has, members, overlap
from qcyt.solvers.backward.crane import CranePrices
from qcyt.solvers.backward.model import Model
from qcyt.solvers.randomness import scramble
from qcyt.solvers.search.gaps import Gap
from qcyt.solvers.search.guide import Guide
from qcyt.solvers.search.layer import Layer, advance, new_layer, set_root
from qcyt.solvers.search.selection import Pool, new_pool, sort_best, thin_out

_BRANCHES = 40  # nearest containers tried from each state


@kernel
def beam_search(
    model: Model, prices: CranePrices, guide: Guide, gap: Gap, width: int, stop: Ints
) -> Ints:
    """The best order found for the gap, or none if its slacks ruled out every state."""
    steps, count = len(gap.boxes), len(model.hold)
    layer, following = new_layer(model, width), new_layer(model, width)
    set_root(model, gap, layer)
    pool, found = new_pool(4 * width + 2 * count), np.empty(count, np.int64)
    table, rivals = np.empty(4 * width, np.int64), np.empty(width, np.int64)
    parents, boxes = np.empty((steps, width), np.int32), np.empty((steps, width), np.int16)
    size = 1
    for step in range(steps):
        if raised(stop):
            width = 1  # finish greedily, which is nearly instant
        filled = _expand(
            model, prices, guide, gap, layer, min(size, width), step, pool, width, found
        )
        best = pool.order[: sort_best(pool, filled, 2 * width)]
        size = advance(model, layer, following, pool, best, width, table, rivals, parents[step])
        if size == 0:
            return found[:0]
        layer, following = following, layer
        for node in range(size):
            boxes[step, node] = layer.box[node]
    node = _best_join(model, gap, layer, size)
    order = np.empty(steps, np.int64)
    for step in range(steps - 1, -1, -1):
        order[steps - 1 - step], node = boxes[step, node], parents[step, node]
    return order


@hot
def _expand(
    model: Model,
    prices: CranePrices,
    guide: Guide,
    gap: Gap,
    layer: Layer,
    size: int,
    step: int,
    pool: Pool,
    width: int,
    found: Ints,
) -> int:
    """Puts the promising children of a layer in the pool, and returns how many."""
    filled, limit = 0, np.inf
    for node in range(size):
        if filled >= 4 * width:
            filled, limit = thin_out(pool, filled, 2 * width)
        last, lead, trucks = layer.box[node], layer.lead[node], layer.trucks[node]
        expected = lead + prices.leave[last] + _tolls_due(prices, layer.todo[node], last)
        for k in range(_candidates(guide, gap, layer.free[node], last, step, found)):
            box = found[k]
            earliest = max(lead + model.cost[last, box], model.tail[box])
            waste = earliest - expected - prices.enter[box]
            base = layer.score[node] + guide.crane * waste + guide.noise[box]
            base += guide.bay_change * (last < len(found) and guide.bays[last] != guide.bays[box])
            if base >= limit:
                continue
            # Two trucks are worth trying: the last that is back in time, and the first that is not.
            needed, late = earliest - model.hold[box], 0
            for truck in range(len(trucks)):
                late += trucks[truck] <= needed
            for truck in range(max(late - 1, 0), min(late + 1, len(trucks))):
                wait, idle = max(trucks[truck] - needed, 0), max(needed - trucks[truck], 0)
                score = base + guide.crane * wait + guide.truck * idle
                if score >= limit:
                    continue
                crane_waste = layer.crane_waste[node] + waste + wait
                truck_waste = layer.truck_waste[node] + idle
                if crane_waste > gap.crane_slack or truck_waste > gap.truck_slack:
                    continue
                rank = score + _risk(guide, trucks, truck, earliest + wait)
                rank += (scramble(layer.key[node] + box + guide.salt) & 1023) * 1e-6
                if rank < limit:
                    pool.rank[filled], pool.score[filled] = rank, score
                    move = pool.move[filled]
                    move[0], move[1], move[2] = node, box, truck
                    move[3], move[4], move[5] = earliest + wait, crane_waste, truck_waste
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
def _candidates(guide: Guide, gap: Gap, free: Ints, last: int, step: int, found: Ints) -> int:
    """The free containers, or the nearest of them while there are many."""
    size = 0
    if len(gap.boxes) - step <= 2 * _BRANCHES:
        for k in range(members(free, found)):
            found[size] = found[k]
            size += gap.release[found[k]] <= step
        return size
    for box in guide.nearest[last]:
        found[size] = box
        size += has(free, box) & (gap.release[box] <= step)
        if size == _BRANCHES and last < len(found):
            break
    return size


@inline
def _risk(guide: Guide, trucks: Ints, taken: int, lead: int) -> float:
    overdue, due = 0, lead - guide.patience
    for k in range(len(trucks) - 1):
        due += guide.cycle
        overdue += max(due - trucks[k + (k >= taken)], 0)
    return guide.risk * overdue


@hot
def _best_join(model: Model, gap: Gap, layer: Layer, size: int) -> int:
    """The state that ends soonest behind the head: its first truck back meets the largest lead."""
    best, chosen = NEVER, 0
    for node in range(size):
        makespan = gap.head_event + model.cost[layer.box[node], gap.head_box] + layer.lead[node]
        for truck in range(model.trucks):
            makespan = max(makespan, gap.head_backs[truck] + layer.trucks[node, -1 - truck])
        if makespan < best:
            best, chosen = makespan, node
    return chosen
