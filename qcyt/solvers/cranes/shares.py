"""Depth-first search for the cranes' shares of the lifts, crane by crane up the rail.

Lifts that clash pairwise form a *chain*, which no schedule does in less than their work and the
travel along them. The search asks for shares in which every chain, and every crane's own route,
fits a limit. That relaxes the problem. With each chain's start priced as a sweep would have it,
and precedences to match, it is exactly the problem of the best sweep.
"""

from typing import Any, NamedTuple

import numpy as np

from qcyt.problem.compiled import NEVER, Ints, Records, hot, inline, raised, record
from qcyt.problem.quay import Quay
from qcyt.solvers.backward.bits import flip, overlap
from qcyt.solvers.cranes import tuning
from qcyt.solvers.cranes.chains import Chains, Errands, capacity, errands_of, has_room
from qcyt.solvers.cranes.explored import is_dominated, remember
from qcyt.solvers.cranes.nodes import WORDS, Lookups, Nodes
from qcyt.solvers.cranes.round_trips import Trips, fit_trips, new_trips
from qcyt.solvers.cranes.tree import FOUND, NONE, UNFINISHED, explore

# Before a crane decides on a lift: how many of the two choices it has tried and which came first,
# whether it took the last one, its work, the least work that it must take, the longest chain that
# ends with it, and how far along it must look to find that work.
_CHOICE = record(
    *("tried", "took", "work", "need", "chain", "reach"),
    # The lowest positions where it has left a lift, goes before a higher crane, and goes after.
    *("low", "descent", "ascent"),
    # The set of the lifts at which it has switched between taking and leaving, for `nesting`.
    *("switched_low", "switched_high"),
)
# Of a crane: how many lifts are left for it, the next to decide on, whether all failures so far
# were the relaxation's own, and the work that it and the next crane must take.
_LEVEL = record("size", "place", "pure", "need")


ANY_LIFTS, INNER, OUTER = range(3)


class Levels(NamedTuple):
    """A row for each crane."""

    level: Records
    choice: Records  # by place in `left`
    left: Ints  # the lifts that lower cranes have left, along the rail
    before: Ints  # running sums of their work
    todo: Ints  # the same as a set, less those that the crane has taken so far
    beyond: Ints  # by rung: the longest chain on lower cranes that starts above it
    duties: Records  # by crane: its errands
    given: Ints  # `todo` before the crane has taken any
    work: Ints  # scratch: by bay
    profile: Ints  # scratch
    cranes: Ints  # by container: the answer
    trips: Trips


class Effort(NamedTuple):
    nodes: int
    nesting: int  # in each bay it takes the INNER lifts or the OUTER ones, or else any


def new_levels(quay: Quay, chains: Chains) -> Levels:
    count, rows = len(quay.position), quay.cranes + 1
    return Levels(
        level=np.zeros(rows, _LEVEL),
        choice=np.zeros((rows, count + 1), _CHOICE),
        left=np.zeros((rows, count), np.int64),
        before=np.zeros((rows, count + 1), np.int64),
        todo=np.zeros((rows, WORDS), np.int64),
        beyond=np.zeros((rows, chains.rung.max() + 1), np.int64),
        duties=np.full((rows, rows), NEVER, record(*Errands._fields, "room")),
        given=np.zeros((rows, WORDS), np.int64),
        work=np.zeros(chains.rung.shape[1], np.int64),
        profile=np.zeros(tuning.PROFILE + 1, np.int64),
        cranes=np.zeros(count, np.int64),
        trips=new_trips(count),
    )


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
        outcome, more = _next_share(quay, lookups, chains, levels, crane, limit, effort)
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
def _next_share(
    quay: Quay,
    lookups: Lookups,
    chains: Chains,
    levels: Levels,
    crane: int,
    limit: int,
    effort: Effort,
) -> tuple[int, int]:
    """Goes on to the crane's next whole share. Returns the outcome and the nodes."""
    level, choices, left = levels.level[crane], levels.choice[crane], levels.left[crane]
    place, todo = level.place, levels.todo[crane]
    for visited in range(tuning.NODES_BETWEEN_CHECKS):
        here = choices[place]
        if here.tried == 2:
            if place == 0:
                return NONE, visited
            place -= 1
            if choices[place + 1].took:
                flip(todo, left[place])
            continue
        takes = here.tried == 0
        if takes and (
            place == level.size or _is_full(quay, lookups, chains, levels, crane, place, limit)
        ):
            here.tried, level.place = 2, place
            if here.work >= here.need:
                return FOUND, visited
            continue
        here.tried += 1
        if takes and _take(quay, lookups, chains, levels, crane, place, limit, effort.nesting):
            flip(todo, left[place])
            place += 1
        elif not takes and _leave(
            quay, lookups, chains, levels, crane, place, limit, effort.nesting
        ):
            place += 1
    level.place = place
    return UNFINISHED, tuning.NODES_BETWEEN_CHECKS


@inline
def _own_capacity(
    quay: Quay, chains: Chains, levels: Levels, crane: int, place: int, high: int, limit: int
) -> int:
    duty, here = levels.duties[crane, crane], levels.choice[crane, place]
    descent, ascent = min(duty.descent, here.descent), min(duty.ascent, here.ascent)
    return capacity(
        quay, chains, crane, Errands(duty.low, max(high, duty.high), descent, ascent), limit
    )


@inline
def _for_next(position: int, separation: int) -> int:
    """Where two cranes share a bay, the higher makes the same move, a separation further up."""
    return min(position + separation, NEVER)


@inline
def _is_full(
    quay: Quay, lookups: Lookups, chains: Chains, levels: Levels, crane: int, place: int, limit: int
) -> bool:
    """Whether the crane has no time left to go as far as this lift, or may not."""
    if quay.first_crane[levels.left[crane, place]] > crane:
        return True
    room = _own_capacity(
        quay, chains, levels, crane, place, quay.position[levels.left[crane, place]], limit
    )
    return levels.choice[crane, place].work + chains.shortest > room


@inline
def _take(
    quay: Quay,
    lookups: Lookups,
    chains: Chains,
    levels: Levels,
    crane: int,
    place: int,
    limit: int,
    nesting: int,
) -> bool:
    """Writes the state after taking this lift, and returns whether that can do."""
    box, after = levels.left[crane, place], levels.choice[crane, place + 1]
    levels.choice[crane, place + 1] = levels.choice[crane, place]
    bay, shared = lookups.bay[box], overlap(chains.tied[box], levels.todo[crane])
    after.tried, after.took, after.work = 0, True, after.work + lookups.lift[box]
    after.chain = max(after.chain, chains.begin[crane, bay]) + lookups.lift[box]
    onward = max(chains.end[crane, bay], levels.beyond[crane, chains.rung[crane, bay]])
    if after.chain + onward > limit or not quay.first_crane[box] <= crane <= quay.last_crane[box]:
        return False
    if nesting and _breaks_nesting(chains, after, box, shared, nesting == INNER):
        return False
    if shared and after.ascent == NEVER:
        after.ascent = quay.position[box]
        if not chains.relaxes or not _may_get_enough(quay, chains, levels, crane, place + 1, limit):
            return False
    return after.work <= _own_capacity(
        quay, chains, levels, crane, place + 1, quay.position[box], limit
    )


@inline
def _leave(
    quay: Quay,
    lookups: Lookups,
    chains: Chains,
    levels: Levels,
    crane: int,
    place: int,
    limit: int,
    nesting: int,
) -> bool:
    """Writes the state after leaving this lift to higher cranes, and returns if that can do."""
    left, before, after = levels.left[crane], levels.before[crane], levels.choice[crane, place + 1]
    box = left[place]
    if crane >= quay.last_crane[box]:
        return False
    levels.choice[crane, place + 1] = levels.choice[crane, place]
    after.tried, after.took, after.low = 0, False, min(after.low, quay.position[box])
    shared = False
    for word in range(WORDS if chains.relaxes else 0):
        shared |= (
            chains.tied[box, word] & levels.given[crane, word] & ~levels.todo[crane, word] != 0
        )
    if nesting and _breaks_nesting(chains, after, box, shared, nesting == OUTER):
        return False
    if shared:
        after.descent = min(after.descent, quay.position[box])
    bay, near = lookups.bay[box], place
    while near and lookups.bay[left[near - 1]] >= lookups.first_near[bay]:
        near -= 1
    # Whoever does them, the lifts that are this near clash with all that the crane does next.
    after.chain = max(after.chain, chains.left_begin[crane, bay] + before[place + 1] - before[near])
    if after.chain + levels.beyond[crane, chains.rung[crane, bay]] > limit:
        return False
    return _may_get_enough(quay, chains, levels, crane, place + 1, limit)


@inline
def _breaks_nesting(
    chains: Chains, after: Any, box: int, switches: bool, in_the_middle: bool
) -> bool:
    """Whether this would put a lift in the middle run after that run has ended."""
    if in_the_middle:
        return (chains.tied[box, 0] & after.switched_low) | (
            chains.tied[box, 1] & after.switched_high
        ) != 0
    after.switched_low |= (switches and box < 64) << (box & 63)
    after.switched_high |= (switches and box >= 64) << (box & 63)
    return False


@inline
def _may_get_enough(
    quay: Quay, chains: Chains, levels: Levels, crane: int, place: int, limit: int
) -> bool:
    """Whether the crane can still take the work for which the higher ones have no room."""
    level, before, here = levels.level[crane], levels.before[crane], levels.choice[crane, place]
    duty, apart = levels.duties[crane, crane + 1], quay.separation
    errands = Errands(
        min(duty.low, here.low),
        duty.high,
        _for_next(here.descent, apart),
        _for_next(here.ascent, apart),
    )
    here.need = max(here.need, level.need - capacity(quay, chains, crane + 1, errands, limit))
    reach = max(here.reach, place)
    while reach <= level.size and here.work + before[reach] - before[place] < here.need:
        reach += 1
    here.reach = reach
    if reach > level.size or (
        here.work < here.need and quay.first_crane[levels.left[crane, reach - 1]] > crane
    ):
        return False
    farthest = quay.position[levels.left[crane, reach - 1]] if here.work < here.need else -NEVER
    return max(here.work, here.need) <= _own_capacity(
        quay, chains, levels, crane, place, farthest, limit
    )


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
        _for_next(final.descent, separation),
        _for_next(final.ascent, separation),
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
