"""Depth-first search for the cranes' shares of the lifts, crane by crane up the rail.

Lifts that clash pairwise form a *chain*, which no schedule does in less than their work and the
travel along them. The search asks for shares in which every chain, and every crane's own route,
fits a limit. That relaxes the problem. With each chain's start priced as a sweep would have it,
and precedences to match, it is exactly the problem of the best sweep.
"""

from qcyt.problem.compiled import NEVER, Ints, hot, inline, raised
from qcyt.problem.quay import Quay
from qcyt.solvers.backward.bits import flip
from qcyt.solvers.cranes import tuning
from qcyt.solvers.cranes.chains import Chains, capacity, errands_of, has_room
from qcyt.solvers.cranes.explored import is_dominated, remember
from qcyt.solvers.cranes.nodes import WORDS, Lookups, Nodes
from qcyt.solvers.cranes.round_trips import fit_trips
from qcyt.solvers.cranes.share_choices import for_next_crane, next_share
from qcyt.solvers.cranes.share_levels import INNER, Effort, Levels
from qcyt.solvers.cranes.tree import FOUND, NONE, UNFINISHED, explore


@hot
def search_shares(
    quay: Quay,
    lookups: Lookups,
    chains: Chains,
    levels: Levels,
    nodes: Nodes,
    cache: Ints,
    tree_cache: Ints,
    stamps: Ints,
    limit: int,
    effort: Effort,
    stop: Ints,
) -> tuple[int, int]:
    """Looks for shares of the lifts in `levels.todo[0]`. Returns the outcome and the nodes.

    Invariant: the cranes below `crane` have their shares, and no chain of theirs passes `limit`.
    """
    crane, visited, certain = 0, 0, True
    _set_root(lookups, chains, levels)
    if not _open(quay, lookups, chains, levels, 0, limit):
        return NONE, 1
    while visited < effort.nodes and not raised(stop):
        level = levels.level[crane]
        outcome, more = next_share(quay, lookups, chains, levels, crane, limit, effort)
        visited += more
        if outcome == NONE:
            if crane == 0:
                return NONE if certain else UNFINISHED, visited
            if level.pure and _describe(lookups, chains, levels, crane, limit):
                remember(cache, _key(levels, crane, stamps[0]), levels.profile, visited)
            levels.level[crane - 1].pure &= level.pure
            crane -= 1
        elif outcome == FOUND:
            visited += tuning.NODES_PER_SHARE
            _pass_on(lookups, chains, levels, crane, quay.separation)
            done = levels.level[crane + 1].size == 0
            if not done and crane + 1 == quay.cranes:
                continue
            if not done and not _is_worth_a_look(
                quay, lookups, chains, levels, cache, stamps[0], crane + 1, limit
            ):
                continue
            outcome, more = FOUND, 0
            if effort.nesting:
                lowest = 0 if done else max(crane - tuning.TRIP_CRANES + 1, 0)
                way = (crane, lowest, 1) if effort.nesting == INNER else (lowest, crane, -1)
                fits, more = fit_trips(
                    quay, lookups, chains, levels.trips, levels.cranes, *way, limit
                )
                outcome, more = FOUND if fits else NONE, more + tuning.NODES_PER_TRIP
            elif chains.relaxes:
                stamps[1] += 1
                _set_lifts(quay, levels, nodes, 0 if done else max(crane - 1, 0), crane)
                most = tuning.LAST_SEQUENCING_NODES if done else tuning.SEQUENCING_NODES
                outcome, more = explore(
                    quay, lookups, nodes, tree_cache, stamps[1], limit, 0, 1, most, stop
                )
                more *= tuning.NODES_PER_TREE_NODE
            visited += more
            certain &= outcome != UNFINISHED or not done
            if outcome == NONE or (done and outcome == UNFINISHED):
                level.pure = False
                continue
            if done:
                return FOUND, visited
            crane += 1
    return UNFINISHED, visited


@inline
def _key(levels: Levels, crane: int, stamp: int) -> tuple[int, int, int, int]:
    duty = levels.duties[crane, crane]
    turns = (
        (duty.descent & 0xFFFFFF) << 32
        | (duty.ascent & 0xFFFFFF) << 8
        | (duty.descent == NEVER) << 7
    )
    return (
        stamp << 1 | (duty.ascent == NEVER),
        turns | crane,
        levels.todo[crane, 0],
        levels.todo[crane, 1],
    )


@inline
def _set_root(lookups: Lookups, chains: Chains, levels: Levels) -> None:
    size = 0
    for box in chains.along:
        if levels.todo[0, box >> 6] >> (box & 63) & 1:
            levels.left[0, size] = box
            levels.before[0, size + 1] = levels.before[0, size] + lookups.lift[box]
            size += 1
    levels.level[0].size = size
    for rung in range(levels.beyond.shape[1]):
        levels.beyond[0, rung] = -NEVER


@hot
def _is_worth_a_look(
    quay: Quay,
    lookups: Lookups,
    chains: Chains,
    levels: Levels,
    cache: Ints,
    stamp: int,
    crane: int,
    limit: int,
) -> bool:
    if not _open(quay, lookups, chains, levels, crane, limit):
        return False
    known = _describe(lookups, chains, levels, crane, limit)
    return not (known and is_dominated(cache, _key(levels, crane, stamp), levels.profile))


@hot
def _open(
    quay: Quay, lookups: Lookups, chains: Chains, levels: Levels, crane: int, limit: int
) -> bool:
    """Returns whether the cranes from this one up have room for the rest, and sets it going."""
    level, duties = levels.level[crane], levels.duties[crane]
    for word in range(WORDS):
        levels.given[crane, word] = levels.todo[crane, word]
    for bay in range(len(levels.work)):
        levels.work[bay] = 0
    for box in levels.left[crane, : level.size]:
        levels.work[lookups.bay[box]] += lookups.lift[box]
    if not has_room(quay, lookups, chains, levels.work, levels.beyond[crane], crane, limit, duties):
        return False
    above, total = 0, levels.before[crane, level.size]
    for other in range(crane + 1, quay.cranes):
        above += capacity(quay, chains, other, errands_of(duties[other]), limit)
    level.place, level.pure = 0, True
    first = levels.choice[crane, 0]
    first.tried, first.work, first.need = 0, 0, total - above
    first.chain, first.reach = -NEVER, 0
    first.switched_low = first.switched_high = 0
    first.low = first.descent = first.ascent = NEVER
    if crane + 1 < quay.cranes:
        level.need = (
            total - above + capacity(quay, chains, crane + 1, errands_of(duties[crane + 1]), limit)
        )
    return True


@hot
def _pass_on(lookups: Lookups, chains: Chains, levels: Levels, crane: int, separation: int) -> None:
    """Writes the next crane's row, from this one's share."""
    level, size, upper = levels.level[crane], 0, crane + 1
    for word in range(WORDS):
        levels.todo[upper, word] = levels.todo[crane, word]
    for place in range(level.size):
        box = levels.left[crane, place]
        if place < level.place and levels.choice[crane, place + 1].took:
            levels.cranes[box] = crane
        else:
            levels.left[upper, size], levels.cranes[box] = box, upper
            levels.before[upper, size + 1] = levels.before[upper, size] + lookups.lift[box]
            size += 1
    levels.level[upper].size, duty, final = (
        size,
        levels.duties[upper, upper],
        levels.choice[crane, level.place],
    )
    duty.descent, duty.ascent = (
        for_next_crane(final.descent, separation),
        for_next_crane(final.ascent, separation),
    )
    old, new, chain, rung = (
        levels.beyond[crane],
        levels.beyond[upper],
        -NEVER,
        levels.beyond.shape[1] - 1,
    )
    for place in range(level.place - 1, -1, -1):
        if levels.choice[crane, place + 1].took:
            box = levels.left[crane, place]
            own = chains.rung[crane, lookups.bay[box]]
            while rung >= own:
                new[rung], rung = max(old[rung], chain), rung - 1
            chain = max(chain, chains.end[crane, lookups.bay[box]], old[own]) + lookups.lift[box]
    while rung >= 0:
        new[rung], rung = max(old[rung], chain), rung - 1
    # What only a crane further up could meet is let off, so that more states are alike.
    if chains.relaxes and size and upper < len(chains.rung):
        floor = chains.rung[upper, lookups.bay[levels.left[upper, 0]]]
        for rung in range(floor):
            new[rung] = new[floor]


@hot
def _describe(lookups: Lookups, chains: Chains, levels: Levels, crane: int, limit: int) -> bool:
    """Fills `profile` with the limit and the chains that can be met. Returns whether they fit."""
    beyond, floor = levels.beyond[crane], chains.rung[crane, lookups.bay[levels.left[crane, 0]]]
    levels.profile[0] = -limit
    for k in range(tuning.PROFILE):
        levels.profile[k + 1] = beyond[min(floor + k, len(beyond) - 1)]
    return levels.profile[-1] == -NEVER


@inline
def _set_lifts(quay: Quay, levels: Levels, nodes: Nodes, lowest: int, highest: int) -> None:
    """Gives the tree the shares of these cranes, to put in order."""
    for word in range(WORDS):
        nodes.todo[0, word] = 0
    for crane in range(lowest, highest + 1):
        for place in range(levels.level[crane].place):
            if levels.choice[crane, place + 1].took:
                box = levels.left[crane, place]
                flip(nodes.todo[0], box)
                nodes.first_crane[box] = nodes.last_crane[box] = crane
