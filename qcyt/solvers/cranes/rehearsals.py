"""Small jobs that compile the methods for several cranes, a part at a time."""

import numpy as np

from qcyt.problem.compiled import Ints, Records
from qcyt.problem.generators import generate
from qcyt.problem.instance import Instance
from qcyt.problem.internals import quay_of
from qcyt.problem.quay import Quay
from qcyt.problem.times import quickest_moves
from qcyt.solvers.baselines import Greedy
from qcyt.solvers.contract import Rehearsal
from qcyt.solvers.cranes import tuning
from qcyt.solvers.cranes.beam import Weights, fill_slots
from qcyt.solvers.cranes.bounds import quay_bound
from qcyt.solvers.cranes.chains import ANY
from qcyt.solvers.cranes.explored import new_cache
from qcyt.solvers.cranes.lift_annealing import anneal_lifts
from qcyt.solvers.cranes.nodes import lookups_of, new_nodes
from qcyt.solvers.cranes.piles import Piles, piles_of
from qcyt.solvers.cranes.route_annealing import anneal_routes
from qcyt.solvers.cranes.routes import visits_of
from qcyt.solvers.cranes.share_search import ShareSearch, suits_shares
from qcyt.solvers.cranes.slots import slots_of
from qcyt.solvers.cranes.tree import explore
from qcyt.solvers.randomness import stream

_GO = np.zeros(1, np.int64)


def crane_search_rehearsals(instance: Instance) -> list[Rehearsal]:
    own = [_shares] if suits_shares(quay_of(instance)) else [_lifts, _beam]
    return [*Greedy().rehearsals(instance), *map(Rehearsal, [_bounds, _routes, *own])]


def crane_proof_rehearsals(instance: Instance) -> list[Rehearsal]:
    small = instance.containers <= tuning.MAX_TREE_LIFTS and not suits_shares(quay_of(instance))
    return [Rehearsal(_tree)] * small


def _sample() -> tuple[Quay, Ints, Ints]:
    """A quay, with an order and its cranes. Making them needs no kernel."""
    return quay_of(generate("paper", 1, 1, cranes=2)), np.zeros(1, np.int64), np.zeros(1, np.int64)


def _sample_routes() -> tuple[Quay, Piles, Records]:
    quay, order, cranes = _sample()
    piles = piles_of(quay, order, quickest_moves(quay.ticks.reposition))
    return quay, piles, visits_of(piles, order, cranes)


def _bounds() -> None:
    quay_bound(_sample()[0], _GO)


def _routes() -> None:
    anneal_routes(*_sample_routes(), 1.0, 1.0, 1, stream(0), _GO)


def _lifts() -> None:
    anneal_lifts(*_sample(), 1.0, 1, stream(0), _GO)


def _beam() -> None:
    quay, piles, visits = _sample_routes()
    weights = Weights(1.0, 0.0, 1.0, 1.0, 1, 1.0, np.zeros(1), 0)
    fill_slots(quay, piles, slots_of(quay, piles, visits), weights, 1, _GO)


def _shares() -> None:
    ShareSearch(_sample()[0], ANY, False, 0).search(0, 1, _GO)


def _tree() -> None:
    lookups = lookups_of(quay := _sample()[0])
    nodes = new_nodes(quay, lookups)
    explore(quay, lookups, nodes, new_cache(0, len(nodes.state)), 1, 0, 0, 1, 1, _GO)
