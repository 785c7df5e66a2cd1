"""The beam's states after a number of steps."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from qcyt.problem.compiled import Floats, Ints, hot, inline, kernel
from qcyt.solvers.backward.bits import flip, has, words_for
from qcyt.solvers.backward.model import Model, replace_truck
from qcyt.solvers.randomness import scramble
from qcyt.solvers.search.gaps import Gap
from qcyt.solvers.search.selection import Pool

_RIVALS = 6  # states with the same containers, against which a new one is tested for dominance


class Layer(NamedTuple):
    """A row per state. `key` hashes `todo`; `free` is those in it that may be placed next."""

    box: Ints
    lead: Ints
    crane_waste: Ints
    truck_waste: Ints
    key: Ints
    score: Floats
    trucks: Ints
    todo: Ints
    free: Ints


@kernel
def new_layer(model: Model, width: int) -> Layer:
    numbers = np.zeros((5, width), np.int64)
    sets = np.zeros((2, width, words_for(len(model.hold))), np.int64)
    trucks = np.zeros((width, model.trucks), np.int64)
    box, lead, crane, truck, key = numbers[0], numbers[1], numbers[2], numbers[3], numbers[4]
    return Layer(box, lead, crane, truck, key, np.zeros(width), trucks, sets[0], sets[1])


@hot
def set_root(model: Model, gap: Gap, layer: Layer) -> None:
    layer.box[0], layer.lead[0] = gap.tail_box, gap.tail_lead
    for truck in range(model.trucks):
        layer.trucks[0, truck] = gap.tail_trucks[truck]
    for box in gap.boxes:
        flip(layer.todo[0], box)
    if gap.head_box < len(model.hold):
        flip(layer.todo[0], gap.head_box)  # never released, but it keeps its clusters unfinished
    for box in gap.boxes:
        if _is_free(model, layer.todo[0], box):
            flip(layer.free[0], box)


@inline
def _is_free(model: Model, todo: Ints, box: int) -> bool:
    for k in range(model.later_start[box], model.later_start[box + 1]):
        if has(todo, model.later[k]):
            return False
    return True


@hot
def advance(
    model: Model,
    layer: Layer,
    following: Layer,
    pool: Pool,
    best: Ints,
    width: int,
    table: Ints,
    rivals: Ints,
    parents: NDArray[np.int32],
) -> int:
    """Builds the next layer from the best moves that no better move dominates."""
    for slot in range(len(table)):
        table[slot] = -1
    size = 0
    for chosen in best:
        move = pool.move[chosen]
        node, box = move[0], move[1]
        following.box[size], following.lead[size] = box, move[3]
        following.key[size] = layer.key[node] ^ scramble(box + 1)
        replace_truck(layer.trucks[node], following.trucks[size], move[2], move[3])
        slot = ((scramble(following.key[size] + box) >> 31) * len(table)) >> 32
        if _is_dominated(following, size, table[slot], rivals):
            continue
        rivals[size], table[slot], parents[size] = table[slot], size, node
        following.crane_waste[size], following.truck_waste[size] = move[4], move[5]
        following.score[size] = pool.score[chosen]
        _take(model, layer, node, following, size, box)
        size += 1
        if size == width:
            break
    return size


@inline
def _is_dominated(layer: Layer, node: int, rival: int, rivals: Ints) -> bool:
    for _ in range(_RIVALS):
        if rival < 0:
            break
        if layer.key[rival] == layer.key[node] and layer.box[rival] == layer.box[node]:
            worse = False
            for truck in range(layer.trucks.shape[1]):
                worse |= layer.trucks[rival, truck] > layer.trucks[node, truck]
            if not worse:
                return True
        rival = rivals[rival]
    return False


@inline
def _take(model: Model, layer: Layer, node: int, following: Layer, child: int, box: int) -> None:
    todo, free = following.todo[child], following.free[child]
    for word in range(len(todo)):
        todo[word], free[word] = layer.todo[node, word], layer.free[node, word]
    flip(todo, box)
    flip(free, box)
    for k in range(model.earlier_start[box], model.earlier_start[box + 1]):
        if has(todo, model.earlier[k]) and _is_free(model, todo, model.earlier[k]):
            flip(free, model.earlier[k])
