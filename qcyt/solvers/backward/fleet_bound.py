"""What the trucks must waste at the two ends of any schedule.

Summed over its trucks, a schedule's length is the holds, plus the time before each truck's first
event, plus each last event's lead less its hold. Both sums are chains of events, one per truck,
that the crane keeps apart.
"""

from typing import NamedTuple

import numpy as np

from qcyt.problem.bounds import FORBIDDEN
from qcyt.problem.compiled import NEVER, Ints, inline, kernel, raised
from qcyt.solvers.backward import tuning
from qcyt.solvers.backward.model import Model


class Chain(NamedTuple):
    """The head or the tail. Distinct boxes get times x >= earliest, and cost x - credit each."""

    is_head: bool
    earliest: Ints
    credit: Ints
    before: Ints  # the least distance from any box that is earlier in the chain
    after: Ints  # and to any that is later


class Chains(NamedTuple):
    """Rows of boxes by rising waste. Any chain that is not listed wastes at least `otherwise`."""

    boxes: Ints
    waste: Ints
    otherwise: int

    @property
    def least(self) -> int:
        return int(self.waste.min(initial=self.otherwise))


class FleetBound(NamedTuple):
    makespan: int
    heads: Chains
    tail_waste: int


def bound_fleet(model: Model, stop: Ints) -> FleetBound:
    heads = cheapest_chains(model, True, tuning.KEPT_HEADS, stop)
    tails = cheapest_chains(model, False, 1, stop)
    total = int(model.hold.sum()) + heads.least + tails.least
    return FleetBound(-(-total // model.trucks), heads, tails.least)


def cheapest_chains(model: Model, at_head: bool, most: int, stop: Ints) -> Chains:
    """Bisects for the highest limit below which there are at most `most` chains."""
    count, nothing = len(model.hold), 0 * model.hold
    listed = sample = np.empty((0, model.trucks + 1), np.int64)
    complete = 0
    if model.trucks > 1:
        between = model.cost[:count, :count]
        to_earlier, to_later = between.min(axis=1), between.min(axis=0)
        if at_head:
            chain = Chain(True, nothing, nothing, to_earlier, to_later)
        else:
            chain = Chain(False, model.tail, model.hold, to_later, to_earlier)
        complete = _floor(model, chain)
    if 1 < model.trucks <= tuning.MAX_TRUCKS_TIMES_BOXES // count:
        step = max(-(-int(chain.earliest.max()) // (tuning.OUTLOOK_CELLS - 1)), 1)
        outlook, trials = _outlook(model, chain, step), np.zeros(1, np.int64)
        too_high, rise = FORBIDDEN, 1
        while complete + 1 < too_high and trials[0] <= tuning.MAX_TRIALS and not stop[0]:
            limit = min(complete + rise, (complete + too_high) // 2)
            rows = np.empty((most + 1, model.trucks + 1), np.int64)
            found, beyond = _explore(model, chain, outlook, step, limit, rows, trials, stop)
            if found > most or trials[0] > tuning.MAX_TRIALS:
                too_high, sample = limit, rows[:found]
            else:
                complete, listed, rise = min(beyond, FORBIDDEN), rows[:found], 2 * rise
    rows = listed if len(listed) else sample
    rows = rows[np.argsort(rows[:, -1], kind="stable")]
    return Chains(rows[:, :-1], np.minimum(rows[:, -1], complete), complete)


def _floor(model: Model, chain: Chain) -> int:
    """The shortest distances and the largest credits, whichever boxes they belong to."""
    first = (model.cost[:, -1] if chain.is_head else model.cost[-1]).min()
    steps = np.sort(chain.before)[: model.trucks - 1].cumsum()
    credits = np.sort(chain.credit)[-model.trucks :]
    return int(first * model.trucks + steps.sum() - credits.sum())


@kernel
def _outlook(model: Model, chain: Chain, step: int) -> Ints:
    """Row r: a bound on r more boxes, if a box may repeat, by the time of the box before them."""
    outlook = np.zeros((model.trucks, tuning.OUTLOOK_CELLS), np.int64)
    for r in range(1, model.trucks):
        for cell in range(tuning.OUTLOOK_CELLS):
            least = NEVER
            for box in range(len(chain.credit)):
                x = max(cell * step + chain.before[box], chain.earliest[box])
                least = min(least, x - chain.credit[box] + _ahead(outlook, step, r - 1, x))
            outlook[r, cell] = least
    return outlook


@inline
def _ahead(outlook: Ints, step: int, boxes: int, x: int) -> int:
    """Past the grid's end no box waits for its earliest time, so all shift with x."""
    beyond = max(x - (tuning.OUTLOOK_CELLS - 1) * step, 0)
    return outlook[boxes, min(x // step, tuning.OUTLOOK_CELLS - 1)] + boxes * beyond


@kernel
def _explore(
    model: Model,
    chain: Chain,
    outlook: Ints,
    step: int,
    limit: int,
    rows: Ints,
    trials: Ints,
    stop: Ints,
) -> tuple[int, int]:
    """Lists chains below `limit`, each with its waste, until `rows` is full.

    Invariant: `times[d]` and `sums[d]` are the last time and the waste of `boxes[:d]`.
    Returns their number, and the least estimate that was cut off.
    """
    boxes = np.zeros(model.trucks, np.int64)
    times, sums = np.zeros_like(boxes), np.zeros_like(boxes)
    count, depth, cut_off, found = len(chain.credit), 0, NEVER, 0
    boxes[0] = -1
    while depth >= 0 and found < len(rows) and trials[0] <= tuning.MAX_TRIALS:
        boxes[depth] += 1
        box = boxes[depth]
        if box == count:
            depth -= 1
            continue
        trials[0] += tuning.MAX_TRIALS if raised(stop) else 1 + depth // tuning.DEPTH_PER_TRIAL
        previous = boxes[depth - 1] if depth else count
        x = max(times[depth] + _distance(model, chain, previous, box), chain.earliest[box])
        total = sums[depth] + x - chain.credit[box]
        estimate = total + _ahead(outlook, step, model.trucks - 1 - depth, x)
        if estimate >= limit:
            cut_off = min(cut_off, estimate)
        elif _may_follow(model, chain, boxes, depth):
            if depth + 1 < model.trucks:
                depth += 1
                boxes[depth], times[depth], sums[depth] = -1, x, total
            else:
                for k in range(model.trucks):
                    rows[found, k] = boxes[k]
                rows[found, -1] = total
                found += 1
    return found, cut_off


@inline
def _distance(model: Model, chain: Chain, previous: int, box: int) -> int:
    """Head boxes are neighbours in the order. Between tail boxes there may be others."""
    if chain.is_head:
        return model.cost[box, previous]
    if previous == len(chain.credit):
        return model.cost[previous, box]
    return min(model.cost[previous, box], chain.after[previous] + chain.before[box], FORBIDDEN)


@inline
def _may_follow(model: Model, chain: Chain, boxes: Ints, depth: int) -> bool:
    chosen, box = boxes[:depth], boxes[depth]
    if chain.is_head:
        for k in range(model.earlier_start[box], model.earlier_start[box + 1]):
            if model.earlier[k] not in chosen:
                return False
    return box not in chosen
