"""The nodes from the root to the current one, each with its own assignment bound."""

from typing import NamedTuple

import numpy as np
from numba.cpython.unsafe.numbers import trailing_zeros

from qcyt.problem.compiled import NEVER, Ints, inline, kernel
from qcyt.solvers.backward.model import Model
from qcyt.solvers.exact.tables import Tables


class Path(NamedTuple):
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
def root_path(model: Model, tables: Tables) -> Path:
    count = len(model.hold)
    scalars = np.zeros((7, count + 1), np.int64)
    rows = np.zeros((5, count + 1, count + 1), np.int64)
    leads = np.full((count + 1, model.trucks), model.unused)
    last, todo, untried, truck = scalars[0], scalars[1], scalars[2], scalars[3]
    path = Path(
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
    return path


@inline
def tolls_of(tables: Tables, unfinished: int) -> int:
    total = 0
    for cluster in range(len(tables.toll)):
        total += tables.toll[cluster] * (tables.inside[cluster] & unfinished != 0)
    return total


@inline
def inherit_assignment(path: Path, depth: int) -> None:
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
def price_children(
    tables: Tables, path: Path, depth: int, lead: int, limit: int, scratch: Ints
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
    horizon = max(limit + 1 - lead - leave[last] - rest - tolls_of(tables, unfinished), 0)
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
