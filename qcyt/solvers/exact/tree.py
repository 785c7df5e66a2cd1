"""Depth-first search from the schedule's end, for an order within a limit.

docs/methods.md argues each bound and the dominance rule.
"""

import numpy as np
from numba.cpython.unsafe.numbers import trailing_zeros

from qcyt.problem.compiled import Ints, hot, inline, kernel, raised
from qcyt.solvers.backward.model import Model, replace_truck
from qcyt.solvers.exact.memory import dominated_or_remembered
from qcyt.solvers.exact.path import Path, inherit_assignment, price_children, root_path, tolls_of
from qcyt.solvers.exact.tables import Tables
from qcyt.solvers.randomness import scramble

MAX_CONTAINERS = 62  # a set of containers, with the depot, is one signed word
_SPLIT_DEPTH = 4


@kernel
def explore(
    model: Model, tables: Tables, limit: int, part: int, parts: int, memory: Ints, stop: Ints
) -> tuple[Ints, int, bool]:
    """The best order within `limit` in one part of the tree, or none; the nodes; if it finished."""
    count = len(model.hold)
    path = root_path(model, tables)
    best, scratch = np.full(count, -1), np.empty((2, count + 1), np.int64)
    nodes, finished = _descend(model, tables, path, limit, part, parts, memory, best, scratch, stop)
    return best if best[0] >= 0 else best[:0], nodes, finished


@hot
def _descend(
    model: Model,
    tables: Tables,
    path: Path,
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
    price_children(tables, path, 0, 0, limit, scratch)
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
            inherit_assignment(path, depth)
            price_children(tables, path, child, leads[-1], limit, scratch)
            depth, nodes = child, nodes + 1
    return nodes, depth < 0


@inline
def _next_child(model: Model, tables: Tables, path: Path, depth: int, limit: int) -> bool:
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
        rest = path.rest[depth] - path.enter[depth, box] + tolls_of(tables, path.todo[depth])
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
def _fleet_fits(model: Model, tables: Tables, path: Path, depth: int, limit: int) -> bool:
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
