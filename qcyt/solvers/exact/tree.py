"""Depth-first search from the schedule's end, for an order within a limit.

docs/methods.md argues each bound and the dominance rule.
"""

from typing import NamedTuple

import numpy as np
from numba.cpython.unsafe.numbers import trailing_zeros

from qcyt.problem.assignment import Assignment
from qcyt.problem.compiled import NEVER, Ints, hot, inline, kernel, raised
from qcyt.solvers.backward.model import Model, replace_truck
from qcyt.solvers.exact.memory import dominated_or_remembered
from qcyt.solvers.randomness import scramble

MAX_CONTAINERS = 62  # a set of containers, with the depot, is one signed word
_SPLIT_DEPTH = 4


class Tables(NamedTuple):
    """`cost` is the model's, less the tolls. Sets are bit masks."""

    cost: Ints
    root: Assignment
    toll: Ints
    inside: Ints
    later: Ints
    heads: Ints  # by rising waste, and ending with the empty set
    head_waste: Ints
    shortest_arc: int


class _Path(NamedTuple):
    """Row d describes the node that has placed d containers.

    Its assignment matches the containers left, and the last placed, to those left and the depot.
    `detour[d, i]` is the column that row i moves to when a child takes its own.
    """

    last: Ints
    todo: Ints
    untried: Ints
    truck: Ints
    rest: Ints
    holds: Ints
    head: Ints
    leads: Ints
    successor: Ints
    predecessor: Ints
    leave: Ints
    enter: Ints
    detour: Ints


@kernel
def explore(
    model: Model, tables: Tables, limit: int, part: int, parts: int, memory: Ints, stop: Ints
) -> tuple[Ints, int, bool]:
    """The best order within `limit` in one part of the tree, or none; the nodes; if it finished."""
    count = len(model.hold)
    scalars = np.zeros((7, count + 1), np.int64)
    rows = np.zeros((5, count + 1, count + 1), np.int64)
    leads = np.full((count + 1, model.trucks), model.unused)
    last, todo, untried, truck = scalars[0], scalars[1], scalars[2], scalars[3]
    path = _Path(
        last,
        todo,
        untried,
        truck,
        scalars[4],
        scalars[5],
        scalars[6],
        leads,
        rows[0],
        rows[1],
        rows[2],
        rows[3],
        rows[4],
    )
    last[0], todo[0], path.holds[0] = count, (1 << count) - 1, model.hold.sum()
    for i in range(count + 1):
        path.successor[0, i], path.predecessor[0, tables.root.successor[i]] = (
            tables.root.successor[i],
            i,
        )
        path.leave[0, i], path.enter[0, i] = tables.root.leave[i], tables.root.enter[i]
    best, scratch = np.full(count, -1), np.empty((2, count + 1), np.int64)
    nodes, finished = _descend(model, tables, path, limit, part, parts, memory, best, scratch, stop)
    return best if best[0] >= 0 else best[:0], nodes, finished


@hot
def _descend(
    model: Model,
    tables: Tables,
    path: _Path,
    limit: int,
    part: int,
    parts: int,
    memory: Ints,
    best: Ints,
    scratch: Ints,
    stop: Ints,
) -> tuple[int, bool]:
    count, depth, nodes = len(best), 0, 0
    split = min(_SPLIT_DEPTH, count)
    _price_children(tables, path, 0, 0, limit, scratch)
    while depth >= 0 and not raised(stop):
        if not _next_child(model, tables, path, depth, limit):
            depth -= 1
            continue
        child = depth + 1
        last, todo, leads = path.last[child], path.todo[child], path.leads[child]
        if child == split and scramble(todo) % parts != part:
            continue
        if child == count:
            if leads[-1] + model.cost[last, count] <= limit:
                limit = leads[-1] + model.cost[last, count] - 1
                for place in range(count):
                    best[place] = path.last[count - place]
        elif not dominated_or_remembered(memory, todo, last, leads):
            _inherit_assignment(path, depth)
            _price_children(tables, path, child, leads[-1], limit, scratch)
            depth, nodes = child, nodes + 1
    return nodes, depth < 0


@inline
def _next_child(model: Model, tables: Tables, path: _Path, depth: int, limit: int) -> bool:
    """Writes to the next row the node's next container and truck that no bound rules out."""
    leads, after = path.leads[depth], path.leads[depth + 1]
    lead = leads[-1] if depth else 0
    while path.untried[depth]:
        box = trailing_zeros(path.untried[depth])
        todo = path.todo[depth] ^ (1 << box)
        earliest = max(lead + model.cost[path.last[depth], box], model.tail[box])
        # Of the trucks that are back in time, only the last is worth taking.
        truck = path.truck[depth]
        while truck + 1 < len(leads) and leads[truck + 1] <= max(
            earliest - model.hold[box], leads[truck]
        ):
            truck += 1
        own = max(earliest, leads[truck] + model.hold[box])
        rest = path.rest[depth] - path.enter[depth, box] + _tolls(tables, path.todo[depth])
        path.truck[depth] = truck + 1
        if truck + 1 == len(leads) or own + rest > limit:
            path.untried[depth] ^= 1 << box
            path.truck[depth] = 0
        if own + rest <= limit:
            replace_truck(leads, after, truck, own)
            path.last[depth + 1], path.todo[depth + 1] = box, todo
            path.holds[depth + 1] = path.holds[depth] - model.hold[box]
            if _fleet_fits(model, tables, path, depth + 1, limit):
                return True
    return False


@inline
def _tolls(tables: Tables, unfinished: int) -> int:
    total = 0
    for cluster in range(len(tables.toll)):
        total += tables.toll[cluster] * (tables.inside[cluster] & unfinished != 0)
    return total


@inline
def _fleet_fits(model: Model, tables: Tables, path: _Path, depth: int, limit: int) -> bool:
    """Whether the trucks have time for the rest. First raises the leads too old to matter."""
    leads, longest, todo = path.leads[depth], 0, path.todo[depth]
    if len(leads) == 1:
        return True
    while todo:
        longest = max(longest, model.hold[trailing_zeros(todo)])
        todo &= todo - 1
    spare = limit * len(leads) - path.holds[depth]
    for k in range(len(leads)):
        leads[k] = max(leads[k], leads[-1] + min((k + 1) * tables.shortest_arc - longest, 0))
        spare -= leads[k]
    if len(model.hold) - depth < len(leads):
        return spare >= 0
    head, placed = path.head[depth - 1], ~path.todo[depth]
    while tables.heads[head] & placed and tables.head_waste[head] <= spare:
        head += 1
    path.head[depth] = head
    return tables.head_waste[head] <= spare


@inline
def _inherit_assignment(path: _Path, depth: int) -> None:
    """The child's optimum: the row that had its column moves on, and so on down the chain."""
    child = depth + 1
    for i in range(path.leave.shape[1]):
        path.leave[child, i], path.enter[child, i] = path.leave[depth, i], path.enter[depth, i]
        path.successor[child, i] = path.successor[depth, i]
        path.predecessor[child, i] = path.predecessor[depth, i]
    row = path.predecessor[depth, path.last[child]]
    while row != path.last[depth]:
        column = path.detour[depth, row]
        path.successor[child, row], path.predecessor[child, column] = column, row
        row = path.predecessor[depth, column]


@inline
def _price_children(
    tables: Tables, path: _Path, depth: int, lead: int, limit: int, scratch: Ints
) -> None:
    """One Dijkstra, towards the column that the last container gives up, prices every child.

    Afterwards `rest - enter[box]` is the assignment bound on all that comes before `box`.
    """
    leave, enter, successor = path.leave[depth], path.enter[depth], path.successor[depth]
    last, todo, rows, distance = path.last[depth], path.todo[depth], scratch[0], scratch[1]
    size, rest, column = 0, enter[len(leave) - 1], successor[last]
    while todo:
        rows[size] = row = trailing_zeros(todo)
        distance[size], rest = NEVER, rest + leave[row] + enter[row]
        size, todo = size + 1, todo & (todo - 1)
    # A child whose detour is dearer than this is ruled out, so the search can stop there.
    unfinished = path.todo[depth] | (1 << last)
    horizon = max(limit + 1 - lead - leave[last] - rest - _tolls(tables, unfinished), 0)
    while size:
        nearest = NEVER
        for k in range(size):
            through = tables.cost[rows[k], column] - leave[rows[k]] - enter[column]
            if through < distance[k]:
                distance[k], path.detour[depth, rows[k]] = through, column
            nearest = min(nearest, distance[k] * 64 + k)
        k, reached = nearest & 63, nearest >> 6
        if reached >= horizon:
            break
        column, size = successor[rows[k]], size - 1
        leave[rows[k]] += reached
        enter[column] -= reached
        rows[k], distance[k] = rows[size], distance[size]
    untried = path.todo[depth]
    for k in range(size):
        leave[rows[k]] += horizon
        enter[successor[rows[k]]] -= horizon
        untried &= ~(1 << successor[rows[k]])
    path.rest[depth], path.truck[depth] = rest, 0
    path.untried[depth] = _free_among(tables, untried, path.todo[depth])


@inline
def _free_among(tables: Tables, boxes: int, todo: int) -> int:
    free = 0
    while boxes:
        box = trailing_zeros(boxes)
        free |= (tables.later[box] & todo == 0) << box
        boxes &= boxes - 1
    return free
