"""The beam's states after a number of steps."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from qcyt.problem.compiled import Floats, Ints, hot, inline, kernel
from qcyt.solvers.backward.bits import flip, has, words_for
from qcyt.solvers.backward.model import Model, replace_truck
from qcyt.solvers.randomness import scramble
from qcyt.solvers.search import tuning
from qcyt.solvers.search.selection import Pool
from qcyt.solvers.search.stretch import Stretch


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
    words = words_for(len(model.hold))
    return Layer(
        box=np.zeros(width, np.int64),
        lead=np.zeros(width, np.int64),
        crane_waste=np.zeros(width, np.int64),
        truck_waste=np.zeros(width, np.int64),
        key=np.zeros(width, np.int64),
        score=np.zeros(width),
        trucks=np.zeros((width, model.trucks), np.int64),
        todo=np.zeros((width, words), np.int64),
        free=np.zeros((width, words), np.int64),
    )


@hot
def set_root(model: Model, stretch: Stretch, layer: Layer) -> None:
    """Makes state 0 of an empty layer the fixed tail, with the whole stretch still to do."""
    layer.box[0], layer.lead[0] = stretch.tail_box, stretch.tail_lead
    for truck in range(model.trucks):
        layer.trucks[0, truck] = stretch.tail_trucks[truck]
    for box in stretch.boxes:
        flip(layer.todo[0], box)
    if stretch.head_box < len(model.hold):
        flip(
            layer.todo[0], stretch.head_box
        )  # never released, but it keeps its clusters unfinished
    for box in stretch.boxes:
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
    buckets: Ints,
    rivals: Ints,
    parents: NDArray[np.int32],
) -> int:
    """Builds the next layer from the best moves that no better move dominates.

    Returns its size. `buckets` holds the newest state of each hash, and `rivals` the one before.
    """
    for slot in range(len(buckets)):
        buckets[slot] = -1
    size = 0
    for chosen in best:
        move = pool.move[chosen]
        node, box = move.parent, move.box
        following.box[size], following.lead[size] = box, move.lead
        following.key[size] = layer.key[node] ^ scramble(box + 1)
        replace_truck(layer.trucks[node], following.trucks[size], move.truck, move.lead)
        slot = ((scramble(following.key[size] + box) >> 31) * len(buckets)) >> 32
        if _is_dominated(following, size, buckets[slot], rivals):
            continue
        rivals[size], buckets[slot], parents[size] = buckets[slot], size, node
        following.crane_waste[size] = move.crane_waste
        following.truck_waste[size] = move.truck_waste
        following.score[size] = pool.score[chosen]
        _take(model, layer, node, following, size, box)
        size += 1
        if size == width:
            break
    return size


@inline
def _is_dominated(layer: Layer, node: int, rival: int, rivals: Ints) -> bool:
    """Whether a rival has the same containers left, the same last one, and no larger lead."""
    for _ in range(tuning.RIVALS):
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
    """Gives the child its parent's sets, less `box` and with the containers that it frees."""
    todo, free = following.todo[child], following.free[child]
    for word in range(len(todo)):
        todo[word], free[word] = layer.todo[node, word], layer.free[node, word]
    flip(todo, box)
    flip(free, box)
    for k in range(model.earlier_start[box], model.earlier_start[box + 1]):
        if has(todo, model.earlier[k]) and _is_free(model, todo, model.earlier[k]):
            flip(free, model.earlier[k])
