"""The nodes from the root to the current one, each with its own assignment bound."""

from typing import NamedTuple

import numpy as np
from numba.cpython.unsafe.numbers import trailing_zeros

from qcyt.problem.compiled import Ints, inline
from qcyt.solvers.backward.model import Model
from qcyt.solvers.backward.repricing import (
    Assignments,
    inherit,
    new_assignments,
    price_children,
    prices_left,
)
from qcyt.solvers.exact.lookups import Lookups


class Branch(NamedTuple):
    """Row d describes the node that has placed d containers."""

    last: Ints  # the container placed last
    todo: Ints  # the set of those left
    untried: Ints  # the set of children not yet tried
    truck: Ints  # the next truck to try for the first of them
    rest: Ints  # the sum of the prices of all that is left
    holds: Ints  # the sum of the holds left
    head: Ints  # the cheapest listed head that is still possible
    leads: Ints
    prices: Assignments


def root_branch(model: Model, lookups: Lookups) -> Branch:
    """Row 0 is the root, where nothing is placed."""
    count, rows = len(model.hold), len(model.hold) + 1
    return Branch(
        last=np.full(rows, count),
        todo=np.full(rows, (1 << count) - 1),
        untried=np.zeros(rows, np.int64),
        truck=np.zeros(rows, np.int64),
        rest=np.full(rows, lookups.root.leave[:-1].sum() + lookups.root.enter.sum()),
        holds=np.full(rows, model.hold.sum()),
        head=np.zeros(rows, np.int64),
        leads=np.full((rows, model.trucks), model.unused),
        prices=new_assignments(lookups.cost, lookups.root, rows),
    )


@inline
def tolls_of(lookups: Lookups, unfinished: int) -> int:
    """Returns the tolls of the clusters that meet the set `unfinished`."""
    total = 0
    for cluster in range(len(lookups.toll)):
        total += lookups.toll[cluster] * (lookups.inside[cluster] & unfinished != 0)
    return total


@inline
def open_node(lookups: Lookups, branch: Branch, depth: int, lead: int, limit: int) -> None:
    """Lists the node's children that the crane's bound lets through.

    Afterwards `rest - enter_price(box)` is the assignment bound on all that comes before `box`.
    """
    last, todo, prices = branch.last[depth], branch.todo[depth], branch.prices
    state = depth * lookups.reprices
    if depth and lookups.reprices:
        inherit(prices, depth - 1, branch.last[depth - 1], depth, last)
        branch.rest[depth] = prices_left(prices, depth)
    elif depth:
        branch.rest[depth] = branch.rest[depth - 1] - prices.leave[0, last] - prices.enter[0, last]
    spare = limit - lead - branch.rest[depth] - tolls_of(lookups, todo | (1 << last))
    if lookups.reprices:
        price_children(prices, depth, last, max(spare + 1 - prices.leave[depth, last], 0))
    untried, rest = 0, todo
    while rest:
        box = trailing_zeros(rest)
        fits = lookups.cost[last, box] - prices.enter[state, box] <= spare
        untried |= (fits & (lookups.later[box] & todo == 0)) << box
        rest &= rest - 1
    branch.untried[depth], branch.truck[depth] = untried, 0


@inline
def enter_price(lookups: Lookups, branch: Branch, depth: int, box: int) -> int:
    return branch.prices.enter[depth * lookups.reprices, box]


@inline
def detour_from(lookups: Lookups, box: int, todo: int) -> int:
    """Returns what the way from `box` through the kinds in `todo` adds to prices and tolls."""
    kinds = 0
    for kind in range(len(lookups.kind_sets)):
        kinds |= (lookups.kind_sets[kind] & todo != 0) << kind
    return lookups.detours[kinds, lookups.kind[box]]
