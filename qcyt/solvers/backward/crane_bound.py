"""Prices that bound the crane's work: for each container, and for each cluster, such as a bay."""

from typing import NamedTuple

import numpy as np

from qcyt.problem.assignment import Assignment, assign
from qcyt.problem.compiled import NEVER, Ints, hot, kernel, raised
from qcyt.solvers.backward import tuning
from qcyt.solvers.backward.bits import flip, words_for
from qcyt.solvers.backward.model import Model

_UNSEEN, _ON_TRAIL, _DONE = range(3)  # a set is done once it leads to the depot


class CranePrices(NamedTuple):
    """cost[i, j] >= leave[i] + enter[j] + the tolls of the clusters that hold i but not j.

    A tour leaves every cluster, so it costs at least the sum of all prices and tolls. Clusters are
    nested or disjoint: `home` is each container's smallest, `parent` the next larger, or else -1.
    """

    leave: Ints
    enter: Ints
    toll: Ints
    inside: Ints
    parent: Ints
    home: Ints


def price_crane(model: Model, stop: Ints) -> tuple[CranePrices, int, Assignment]:
    """The prices, the bound that they prove, and the assignment that they began from."""
    _, leave, enter = assignment = assign(model.cost, stop)
    options = [_with_tolls(model.cost, leave, enter, stop)]
    # An assignment can spend on single containers what clusters would have put to better use.
    if len(options[0][0].toll) and not stop[0]:
        options.append(_with_tolls(model.cost, 0 * leave, _entries(model.cost), stop))
    prices, bound = max(options, key=lambda option: option[1])
    return prices, bound, assignment


def _entries(cost: Ints) -> Ints:
    """Each column's minimum, once each row has lost its own."""
    least = np.full(len(cost), NEVER)
    for row in cost:
        np.minimum(least, row - row.min(), out=least)
    return least


def _with_tolls(cost: Ints, leave: Ints, enter: Ints, stop: Ints) -> tuple[CranePrices, int]:
    toll, parent = contract(cost, leave, enter, stop)
    size = len(cost)
    bound = int(leave.sum() + enter.sum() + toll.sum())
    dearest = size + np.argsort(-toll[size:], kind="stable")[: tuning.MAX_CLUSTERS]
    kept = np.sort(dearest[toll[dearest] > 0])
    inside, above = _nest(parent, kept, size - 1)
    leave = leave + toll[:size]
    return CranePrices(leave, enter, toll[kept], inside, above[kept], above[:size]), bound


@kernel
def contract(cost: Ints, leave: Ints, enter: Ints, stop: Ints) -> tuple[Ints, Ints]:
    """Edmonds' arborescence algorithm, for its duals. Sets 0 to C are the single nodes.

    Each set is charged its cheapest way out, and follows it. Sets that form a cycle become one.
    Invariant: no exit is below 0. Returns each set's toll, and the set that it became part of.
    """
    size = len(cost)
    exits = np.empty((size, size), np.int64)
    for i in range(size - 1 if raised(stop) else 0, size):
        for j in range(size):
            exits[i, j] = cost[i, j] - leave[i] - enter[j]
    toll, parent = np.zeros(2 * size, np.int64), np.full(2 * size, -1)
    top, row = np.arange(size), np.arange(2 * size)  # each node's largest set; each set's exits
    state = np.zeros(2 * size, np.int64)
    trail, sets = np.empty(size + 1, np.int64), size
    state[size - 1] = _DONE
    toll[size - 1] = _cheapest_exit(exits[size - 1], top, size - 1)[0]
    for node in range(size - 1):
        current, length = top[node], 0
        while state[current] == _UNSEEN and not raised(stop):
            state[current], trail[length] = _ON_TRAIL, current
            length += 1
            toll[current], target = _cheapest_exit(exits[row[current]], top, current)
            if state[target] != _ON_TRAIL:
                current = target
                continue
            row[sets] = row[current]
            while parent[target] < 0:
                length -= 1
                parent[trail[length]] = sets
                _absorb(exits[row[sets]], exits[row[trail[length]]], top, trail[length], sets)
            current, sets = sets, sets + 1
        for k in range(length):
            state[trail[k]] = _DONE
    return toll[:sets], parent[:sets]


@hot
def _cheapest_exit(exits: Ints, top: Ints, own: int) -> tuple[int, int]:
    """Its cost, which is taken off all exits, and the set that it leads to."""
    least, target = NEVER, 0
    for j in range(len(exits)):
        least = min(least, NEVER if top[j] == own else exits[j])
    for j in range(len(exits)):
        exits[j] -= least
        target = max(target, j if (exits[j] == 0) & (top[j] != own) else 0)
    return least, top[target]


@hot
def _absorb(exits: Ints, others: Ints, top: Ints, old: int, new: int) -> None:
    for j in range(len(exits)):
        exits[j] = min(exits[j], others[j])
        top[j] = new if top[j] == old else top[j]


@kernel
def _nest(parent: Ints, kept: Ints, count: int) -> tuple[Ints, Ints]:
    """The members of each kept set, and for any set the smallest kept one around it."""
    number, above = np.full(len(parent), -1), np.full(len(parent), -1)
    for k in range(len(kept)):
        number[kept[k]] = k
    for child in range(len(parent) - 1, -1, -1):
        if parent[child] >= 0:
            around = parent[child]
            above[child] = number[around] if number[around] >= 0 else above[around]
    inside = np.zeros((len(kept), words_for(count)), np.int64)
    for box in range(count):
        cluster = above[box]
        while cluster >= 0:
            flip(inside[cluster], box)
            cluster = above[kept[cluster]]
    return inside, above
