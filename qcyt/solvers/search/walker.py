"""One thread's search: whole passes of a widening beam, each then polished and annealed."""

import itertools
import math
from collections.abc import Generator, Iterator
from random import Random
from typing import NamedTuple

import numpy as np

from qcyt.problem.compiled import Ints
from qcyt.problem.orders import repaired
from qcyt.solvers.backward.analysis import Analysis
from qcyt.solvers.backward.model import is_path_problem
from qcyt.solvers.budget import Budget
from qcyt.solvers.incumbent import Incumbent
from qcyt.solvers.randomness import stream
from qcyt.solvers.search.annealing import anneal
from qcyt.solvers.search.beam import beam_search
from qcyt.solvers.search.gaps import Gap, gap_in, repriced, waste_by_place
from qcyt.solvers.search.guide import Guide, Nearest, Style, opening_styles
from qcyt.solvers.search.retiming import anneal_timed

# Effort is counted in beam states, each of which takes about a microsecond or two.
_FIRST_EFFORT, _MAX_EFFORT, _GROWTH = 4000, 4_000_000, 1.7
_USUAL_WIDTH = 400
_TRIALS, _TRIAL_SHARE = 5, 1 / 8
_REFILL_SHARE, _LONGEST_REFILL, _HEAD_CHANCE = 1 / 30, 80, 0.12
_PATH_MOVES, _TIMED_MOVES = 100, 40  # of annealing, for each state of effort
_MAX_LAYER_WORDS = 4_000_000


class Plan(NamedTuple):
    makespan: int
    order: Ints


class Walker:
    """Nothing here looks at the clock, so a walker that is alone repeats exactly."""

    def __init__(
        self, analysis: Analysis, nearest: Nearest, incumbent: Incumbent, seed: int
    ) -> None:
        self._analysis, self._nearest, self._incumbent = analysis, nearest, incumbent
        self._model, self._count = analysis.model, len(analysis.model.hold)
        self._random = Random(seed)
        self._stop = np.zeros(1, np.int64)
        self._rounds = self._search()

    def walk(self, budget: Budget, rounds: float = math.inf) -> None:
        """Goes on from where the last call stopped. A round is one beam or one annealing."""
        self._stop = budget.flag
        while rounds > 0 and not budget.spent and not self._incumbent.proven:
            next(self._rounds)
            rounds -= 1

    def _search(self) -> Iterator[None]:
        styles = opening_styles(self._analysis)
        for effort in _efforts(self._count):
            trials = []
            for style in styles:
                trials.append((self._whole_pass(style, effort * _TRIAL_SHARE), style))
                yield
            plan, style = min(trials, key=lambda trial: trial[0].makespan)
            plan = min(plan, self._whole_pass(style, effort), key=lambda plan: plan.makespan)
            yield
            plan = yield from self._polish(plan, style, effort)
            self._anneal(self._random.choice([plan, self._best()]), effort)
            yield
            yield from self._polish(self._best(), style, effort)
            styles = [style.varied(self._random, self._model.trucks) for _ in range(_TRIALS)]

    def _whole_pass(self, style: Style, effort: float) -> Plan:
        order, head = self._best().order, min(style.head, self._count - 1)
        reach = max(int(style.reach * self._count), 3 * self._model.trucks)
        if head and self._random.random() < 0.7:
            ideal = self._ideal_head(style)
            order = repaired(self._analysis.ticks, np.append(ideal, order[~np.isin(order, ideal)]))
            head = min(head, len(ideal))
        gap = gap_in(self._analysis, order, head, self._count, reach, None)
        # Small instances need noise, or each pass would find the same order.
        noise = 0.3 * self._random.random() ** 2 * min(1, (70 / self._count) ** 2)
        guide = style.guide(self._analysis, self._nearest, self._random, noise)
        return self._offered(
            np.append(order[:head], _beam(self._analysis, guide, gap, effort, self._stop))
        )

    def _ideal_head(self, style: Style) -> Ints:
        """The first containers in the bound of the side that this style cares more about."""
        if style.balance < 0 and len(heads := self._analysis.fleet.heads.boxes):
            return heads[int(len(heads) * self._random.random() ** 3)]
        return np.flatnonzero(self._analysis.assignment.successor[:-1] == self._count)

    def _polish(self, plan: Plan, style: Style, effort: float) -> Generator[None, None, Plan]:
        """Refills stretches of the order until `effort` has brought nothing."""
        random, patience = self._random, effort
        while patience > 0:
            noise = random.choice([0, 0.03, 0.1])
            guide = style.varied(random, 0).guide(self._analysis, self._nearest, random, noise)
            begin, end = self._wasteful_stretch(plan, guide)
            local = repriced(self._analysis, plan.order, begin, end, self._stop)
            gap = gap_in(local, plan.order, begin, end, self._count, plan.makespan)
            share = _REFILL_SHARE * (5 if end - begin > _LONGEST_REFILL else 1)
            states = min(max(effort * share / (end - begin), 10), 300) * (end - begin)
            patience -= states + self._count // 8  # cutting and timing take their share too
            if len(boxes := _beam(local, guide, gap, states, self._stop)):
                found = self._offered(np.concatenate([plan.order[:begin], boxes, plan.order[end:]]))
                patience = effort if found.makespan < plan.makespan else patience
                plan = found if found.makespan <= plan.makespan else plan
            yield
        return plan

    def _wasteful_stretch(self, plan: Plan, guide: Guide) -> tuple[int, int]:
        """Of a random length, and mostly around a place where time is lost."""
        random, shortest = self._random, 2 * self._model.trucks + 4
        if random.random() < _HEAD_CHANCE:  # where a pass was left with the awkward containers
            return 0, max(int(self._count * random.uniform(0.15, 0.8)), 1)
        length = round(shortest * max(_LONGEST_REFILL / shortest, 2) ** random.random())
        length = min(length, self._count)
        waste = waste_by_place(
            self._model, self._analysis.prices, plan.order, guide.crane, guide.truck
        )
        waste[-1] += 0.1 * waste.sum()  # trucks that finish early lose time at no one place
        weights = (waste + 0.2 * waste.mean() + 1e-9).cumsum()
        begin = int(weights.searchsorted(random.random() * weights[-1])) - random.randrange(length)
        begin = min(max(begin, 0), self._count - length)
        return begin, begin + length

    def _anneal(self, plan: Plan, effort: float) -> None:
        model, nearest, stop = self._model, self._nearest, self._stop
        random, warmth = stream(self._random.getrandbits(32)), self._random.uniform(0.2, 1.2)
        if is_path_problem(model):
            heat, moves = 0.5 * warmth * self._arc_spread(), int(effort * _PATH_MOVES)
            self._offered(anneal(model, nearest, plan.order, heat, moves, random, stop))
        elif not self._analysis.bays.any():  # it would scatter a ship's lifts over the bays
            heat, moves = 0.035 * warmth * plan.makespan / self._count, int(effort * _TIMED_MOVES)
            tail = self._analysis.fleet.tail_waste
            self._offered(anneal_timed(model, nearest, plan.order, tail, heat, moves, random, stop))

    def _arc_spread(self) -> float:
        """How much dearer a container's fifth best neighbour is than its best, on average."""
        boxes = self._nearest[:-1, [0, min(4, self._count - 1)]]
        reduced = (
            np.take_along_axis(self._model.cost[:-1], boxes, 1) - self._analysis.prices.enter[boxes]
        )
        spread = reduced[:, 1] - reduced[:, 0]
        allowed = spread[spread < self._incumbent.makespan]
        return max(float(allowed.sum()) / max(len(allowed), 1), 0.5)

    def _offered(self, order: Ints) -> Plan:
        return Plan(self._incumbent.offer(order), order)

    def _best(self) -> Plan:
        return Plan(*self._incumbent.best())


def _efforts(containers: int) -> Iterator[float]:
    """They grow to a usual width. From there on, ever wider beams come ever more rarely."""
    effort, usual = max(_FIRST_EFFORT, 16.0 * containers), _USUAL_WIDTH * containers
    while effort < usual:
        yield effort
        effort *= _GROWTH
    for turn in itertools.count(1):
        yield min(usual * (turn & -turn) ** 0.8, _MAX_EFFORT)


def _beam(analysis: Analysis, guide: Guide, gap: Gap, states: float, stop: Ints) -> Ints:
    model = analysis.model
    widest = _MAX_LAYER_WORDS // (len(model.hold) // 32 + model.trucks + 40)
    width = min(max(int(states / len(gap.boxes)), 1), widest)
    return beam_search(model, analysis.prices, guide, gap, width, stop)
