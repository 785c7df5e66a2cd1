"""The nodes from the root to the current one, each with its own assignment bound."""

from typing import NamedTuple

import numpy as np
from numba.cpython.unsafe.numbers import trailing_zeros

from qcyt.problem.compiled import NEVER, Ints, inline, kernel
from qcyt.solvers.backward.model import Model
from qcyt.solvers.exact.lookups import Lookups


class Branch(NamedTuple):
    """Row d describes the node that has placed d containers.

    Its assignment matches the containers left, and the last placed, to those left and the depot.
    `detour[d, i]` is the column that row i moves to when a child takes its own.
    """

    last: Ints  # the container placed last
    todo: Ints  # the set of those left
    untried: Ints  # the set of children not yet tried
    truck: Ints  # the next truck to try for the first of them
    rest: Ints  # the sum of the prices of all that is left
    holds: Ints  # the sum of the holds left
    head: Ints  # the cheapest listed head that is still possible
    leads: Ints
    successor: Ints
    predecessor: Ints
    leave: Ints
    enter: Ints
    detour: Ints


@kernel
def root_branch(model: Model, lookups: Lookups) -> Branch:
    """Returns a branch whose row 0 is the root: nothing placed, and the whole assignment."""
    count = len(model.hold)
    rows, square = count + 1, (count + 1, count + 1)
    branch = Branch(
        last=np.zeros(rows, np.int64),
        todo=np.zeros(rows, np.int64),
        untried=np.zeros(rows, np.int64),
        truck=np.zeros(rows, np.int64),
        rest=np.zeros(rows, np.int64),
        holds=np.zeros(rows, np.int64),
        head=np.zeros(rows, np.int64),
        leads=np.full((rows, model.trucks), model.unused),
        successor=np.zeros(square, np.int64),
        predecessor=np.zeros(square, np.int64),
        leave=np.zeros(square, np.int64),
        enter=np.zeros(square, np.int64),
        detour=np.zeros(square, np.int64),
    )
    branch.last[0], branch.todo[0], branch.holds[0] = count, (1 << count) - 1, model.hold.sum()
    for i in range(count + 1):
        branch.successor[0, i] = lookups.root.successor[i]
        branch.predecessor[0, lookups.root.successor[i]] = i
        branch.leave[0, i], branch.enter[0, i] = lookups.root.leave[i], lookups.root.enter[i]
    return branch


@inline
def tolls_of(lookups: Lookups, unfinished: int) -> int:
    """Returns the tolls of the clusters that meet the set `unfinished`."""
    total = 0
    for cluster in range(len(lookups.toll)):
        total += lookups.toll[cluster] * (lookups.inside[cluster] & unfinished != 0)
    return total


@inline
def inherit_assignment(branch: Branch, depth: int) -> None:
    """The child's optimum: the row that had its column moves on, and so on down the chain."""
    child = depth + 1
    for i in range(branch.leave.shape[1]):
        branch.leave[child, i], branch.enter[child, i] = (
            branch.leave[depth, i],
            branch.enter[depth, i],
        )
        branch.successor[child, i] = branch.successor[depth, i]
        branch.predecessor[child, i] = branch.predecessor[depth, i]
    row = branch.predecessor[depth, branch.last[child]]
    while row != branch.last[depth]:
        column = branch.detour[depth, row]
        branch.successor[child, row], branch.predecessor[child, column] = column, row
        row = branch.predecessor[depth, column]


@inline
def price_children(
    lookups: Lookups, branch: Branch, depth: int, lead: int, limit: int, scratch: Ints
) -> None:
    """One Dijkstra, towards the column that the last container gives up, prices every child.

    Afterwards `rest - enter[box]` is the assignment bound on all that comes before `box`.
    """
    leave, enter, successor = branch.leave[depth], branch.enter[depth], branch.successor[depth]
    last, todo, rows, distance = branch.last[depth], branch.todo[depth], scratch[0], scratch[1]
    size, rest, column = 0, enter[len(leave) - 1], successor[last]
    while todo:
        rows[size] = row = trailing_zeros(todo)
        distance[size], rest = NEVER, rest + leave[row] + enter[row]
        size, todo = size + 1, todo & (todo - 1)
    # A child whose detour is dearer than this is ruled out, so the search can stop there.
    unfinished = branch.todo[depth] | (1 << last)
    horizon = max(limit + 1 - lead - leave[last] - rest - tolls_of(lookups, unfinished), 0)
    while size:
        nearest = NEVER
        for k in range(size):
            through = lookups.cost[rows[k], column] - leave[rows[k]] - enter[column]
            if through < distance[k]:
                distance[k], branch.detour[depth, rows[k]] = through, column
            nearest = min(nearest, distance[k] * 64 + k)
        k, reached = nearest & 63, nearest >> 6
        if reached >= horizon:
            break
        column, size = successor[rows[k]], size - 1
        leave[rows[k]] += reached
        enter[column] -= reached
        rows[k], distance[k] = rows[size], distance[size]
    untried = branch.todo[depth]
    for k in range(size):
        leave[rows[k]] += horizon
        enter[successor[rows[k]]] -= horizon
        untried &= ~(1 << successor[rows[k]])
    branch.rest[depth], branch.truck[depth] = rest, 0
    branch.untried[depth] = _free_among(lookups, untried, branch.todo[depth])


@inline
def _free_among(lookups: Lookups, boxes: int, todo: int) -> int:
    """Returns those of the set `boxes` that come before nothing in `todo`."""
    free = 0
    while boxes:
        box = trailing_zeros(boxes)
        free |= (lookups.later[box] & todo == 0) << box
        boxes &= boxes - 1
    return free
