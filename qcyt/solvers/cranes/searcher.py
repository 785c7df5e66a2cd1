"""One thread's search with several cranes: routes first, then trucks, then single lifts."""

import itertools
import math
from collections.abc import Iterator
from dataclasses import dataclass
from random import Random
from typing import NamedTuple

import numpy as np

from qcyt.problem.compiled import NEVER, Ints, Records
from qcyt.problem.dispatching import dispatched
from qcyt.problem.orders import repaired
from qcyt.problem.quay import Quay
from qcyt.problem.split import equal_shares, hatches
from qcyt.problem.times import quickest_moves
from qcyt.solvers.baselines import even_shares
from qcyt.solvers.budget import Budget
from qcyt.solvers.cranes import tuning
from qcyt.solvers.cranes.beam import Weights, fill_slots
from qcyt.solvers.cranes.families import Families
from qcyt.solvers.cranes.lift_annealing import anneal_lifts
from qcyt.solvers.cranes.piles import Piles, nearest_first, piles_of
from qcyt.solvers.cranes.route_annealing import anneal_routes
from qcyt.solvers.cranes.routes import lifts_of, visits_of
from qcyt.solvers.cranes.slots import slots_of
from qcyt.solvers.incumbent import Incumbent
from qcyt.solvers.randomness import stream
from qcyt.solvers.search.ranking import clamped


class Routes(NamedTuple):
    finish: int
    piles: Piles
    visits: Records


class Candidate(NamedTuple):
    makespan: int
    order: Ints
    cranes: Ints


@dataclass(frozen=True)
class Style:
    """The beam's weights, in units that suit any instance."""

    softness: float = tuning.BEAM_SOFTNESS.first  # in mean lifts
    truck_bias: float = tuning.TRUCK_BIAS.first  # in softnesses
    floor: float = tuning.FLOOR.first
    risk: float = tuning.RISK.first
    patience: float = tuning.PATIENCE.first  # as a share of the longest round trip

    def varied(self, random: Random) -> "Style":
        def scaled(value: float, knob: tuning.Knob) -> float:
            return clamped(value * random.lognormvariate(0, knob.step), knob.least, knob.most)

        def shifted(value: float, knob: tuning.Knob) -> float:
            return clamped(value + random.gauss(0, knob.step), knob.least, knob.most)

        return Style(
            scaled(self.softness, tuning.BEAM_SOFTNESS),
            shifted(self.truck_bias, tuning.TRUCK_BIAS),
            scaled(self.floor, tuning.FLOOR),
            scaled(self.risk, tuning.RISK),
            shifted(self.patience, tuning.PATIENCE),
        )


class CraneSearcher:
    """Nothing here looks at the clock, so a searcher that is alone repeats exactly."""

    def __init__(
        self, quay: Quay, incumbent: Incumbent, seed: int, thread: int, families: Families | None
    ) -> None:
        self._quay, self._incumbent, self._random = quay, incumbent, Random(seed << 16 | thread)
        self._count, self._hatch = len(quay.position), hatches(quay)
        self._quickest = quickest_moves(quay.ticks.reposition)
        self._lift = max(float((quay.ticks.unload + self._quickest).mean()), 1.0)
        self._stop = np.zeros(1, np.int64)
        self._rounds = self._turns_alone(families) if families else self._turns(thread)

    def search(self, budget: Budget, rounds: float = math.inf) -> None:
        """Goes on from where the last call stopped. A round is one beam or one annealing."""
        self._stop = budget.flag
        while rounds > 0 and not budget.spent and not self._incumbent.proven:
            next(self._rounds)
            rounds -= 1

    def _turns_alone(self, families: Families) -> Iterator[None]:
        """Mostly the families. Annealing gives a quick start, and finds routes of other shapes."""
        for growth in _growths():
            spent, nodes = 0, int(tuning.FIRST_TURN_NODES * growth)
            while spent < nodes and not self._stop[0] and (more := families.search(self._stop)):
                spent += more
            yield
            again = self._random.random() < tuning.REHEAT_CHANCE_ALONE
            routes = self._annealed(
                self._best_routes() if again else self._fresh_routes(),
                nodes / tuning.NODES_PER_MOVE,
                again,
            )
            if routes.finish <= self._incumbent.makespan:
                self._incumbent.offer(*lifts_of(routes.piles, routes.visits), wins_ties=True)
            yield

    def _best_routes(self) -> Routes:
        _, order, cranes = self._incumbent.best()
        by_hatch = repaired(self._quay.ticks, order[np.argsort(self._hatch[order], kind="stable")])
        piles = piles_of(self._quay, by_hatch, self._quickest)
        return Routes(NEVER, piles, visits_of(piles, order, cranes))

    def _turns(self, thread: int) -> Iterator[None]:
        random, style = self._random, Style()
        kept: tuple[int, Routes] | None = None
        for growth in _growths(first=tuning.HEAD_START * (thread % 2)):
            effort = growth * max(self._count, tuning.FEWEST_COUNTED) ** 0.5 * tuning.FIRST_EFFORT
            narrow, found = effort * tuning.NARROW_BEAM, []
            for _ in range(tuning.ROUTES_PER_TURN):
                again = kept is not None and random.random() < tuning.REHEAT_CHANCE
                routes = self._annealed(
                    kept[1] if kept and again else self._fresh_routes(), effort, again
                )
                yield
                found.append((self._filled(routes, style, narrow), routes))
                yield
            if kept:
                found.append((self._filled(kept[1], style, narrow), kept[1]))
            best, routes = min(found, key=lambda one: one[0].makespan)
            for _ in range(tuning.STYLES_PER_TURN):
                other = style.varied(random)
                trial = self._filled(routes, other, narrow)
                best, style = (trial, other) if trial.makespan < best.makespan else (best, style)
                yield
            wide = self._filled(routes, style, effort * tuning.WIDE_BEAM)
            best = min(best, wide, key=lambda one: one.makespan)
            yield
            for _ in range(tuning.MELTINGS_PER_TURN if self._count <= tuning.FEW_LIFTS else 0):
                best = self._polished(best, effort, tuning.MELTING_HEATS)
                yield
            best = self._polished(best, effort, tuning.LIFT_HEATS)
            yield
            if kept is None or best.makespan <= kept[0]:
                kept = best.makespan, routes
            self._polished(Candidate(*self._incumbent.best()), effort, tuning.LIFT_HEATS)
            yield

    def _fresh_routes(self) -> Routes:
        """A sweep in either direction, over piles in a new order."""
        quay, random, direction = self._quay, self._random, self._random.choice([1, -1])
        noise = np.random.default_rng(random.getrandbits(32)).random(self._count)
        handicap = (noise * tuning.PILE_NOISE * self._lift).astype(np.int64) - self._quickest
        by_hatch = repaired(quay.ticks, np.lexsort((noise, direction * self._hatch)))
        order = nearest_first(quay, by_hatch, self._hatch, handicap)
        whole = random.random() < tuning.WHOLE_HATCH_CHANCE
        cranes = (
            equal_shares(quay, self._hatch)
            if whole
            else even_shares(quay, order, self._hatch, direction)
        )
        piles = piles_of(quay, order, self._quickest)
        along = repaired(quay.ticks, order[np.argsort(-direction * cranes[order], kind="stable")])
        return Routes(NEVER, piles, visits_of(piles, along, cranes))

    def _annealed(self, routes: Routes, effort: float, gently: bool) -> Routes:
        piles = routes.piles._replace(
            boxes=routes.piles.boxes.copy(), work=routes.piles.work.copy()
        )
        heat = self._lift * self._random.uniform(*tuning.ROUTE_HEATS)
        heat *= tuning.REHEAT if gently else 1
        cold = min(self._lift * tuning.ROUTE_COLD, heat)
        random = stream(self._random.getrandbits(32))
        moves = int(effort * min(1, tuning.USUAL_VISITS / len(routes.visits))) + 1
        visits, finish = anneal_routes(
            self._quay, piles, routes.visits, heat, cold, moves, random, self._stop
        )
        return Routes(finish, piles, visits)

    def _filled(self, routes: Routes, style: Style, states: float) -> Candidate:
        quay, (_, piles, visits) = self._quay, routes
        if routes.finish == NEVER:
            return Candidate(*self._incumbent.best())
        order, cranes = lifts_of(piles, visits)
        if len(visits) > tuning.MAX_VISITS:
            return self._offered(dispatched(quay, order, cranes), cranes)
        width = max(int(min(states, tuning.MAX_BEAM_STATES)) // self._count, 1)
        slots = slots_of(quay, piles, visits)
        boxes, leads = fill_slots(
            quay, piles, slots, self._weights(style, routes), width, self._stop
        )
        return self._offered(boxes[np.argsort(leads, kind="stable")[::-1]], cranes)

    def _weights(self, style: Style, routes: Routes) -> Weights:
        ticks, salt = self._quay.ticks, self._random.getrandbits(32)
        trips, softness = 2 * ticks.transport + ticks.stack, style.softness * self._lift
        horizon = max(routes.finish - int(ticks.transport.min()), trips.sum() / ticks.trucks)
        loudness = tuning.BEAM_NOISE * self._random.random() ** 2
        loudness *= min(1, (tuning.NOISY_LIFTS / self._count) ** 2)
        noise = np.random.default_rng(salt).random(self._count) * loudness * self._lift
        bias, patience = style.truck_bias * softness, int(style.patience * trips.max())
        floor, risk, cycle = float(style.floor), float(style.risk), horizon / self._count
        return Weights(softness, bias, floor, risk, patience, cycle, noise, salt)

    def _polished(self, start: Candidate, effort: float, heats: tuple[float, float]) -> Candidate:
        low, high = heats
        heat = self._lift * low * (high / low) ** self._random.random()
        random, lifts = stream(self._random.getrandbits(32)), int(tuning.LIFTS_TIMED * effort)
        return self._offered(
            *anneal_lifts(self._quay, start.order, start.cranes, heat, lifts, random, self._stop)
        )

    def _offered(self, order: Ints, cranes: Ints) -> Candidate:
        return Candidate(self._incumbent.offer(order, cranes), order, cranes)


def _growths(first: int = 0) -> Iterator[float]:
    turns = itertools.count(first)
    return (tuning.EFFORT_GROWTH ** min(turn, tuning.GROWING_TURNS) for turn in turns)
