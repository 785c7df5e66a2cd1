"""What both formulations share: the crane's arcs, and the order they spell."""

from collections.abc import Iterable
from itertools import pairwise

import mip

from qcyt.problem.ticks import Ticks

Arcs = dict[tuple[int, int], mip.Var]


class Formulation:
    """Containers are 0 to C - 1. Node C stands for both of the paper's fictive containers."""

    def __init__(self, model: mip.Model, ticks: Ticks) -> None:
        self.model, self.ticks = model, ticks
        self.depot = len(ticks.unload)
        self.boxes = range(self.depot)
        self.nodes = range(self.depot + 1)
        self.unload: list[int] = ticks.unload.tolist()
        self.transport: list[int] = ticks.transport.tolist()
        self.reposition: list[list[int]] = ticks.reposition.tolist()
        self.crane = self.binary_arcs()
        self.makespan = model.add_var(var_type=mip.INTEGER)  # as all times are whole ticks
        model.objective = mip.minimize(self.makespan)

    def binary_arcs(self) -> Arcs:
        pairs = ((i, j) for i in self.nodes for j in self.nodes if i != j)
        return {pair: self.model.add_var(var_type=mip.BINARY) for pair in pairs}

    def times(self, latest: float = mip.INF) -> list[mip.Var]:
        return [self.model.add_var(ub=latest) for _ in self.boxes]

    def into(self, arcs: Arcs, j: int) -> mip.LinExpr:
        return mip.xsum(arcs[i, j] for i in self.nodes if (i, j) in arcs)

    def out_of(self, arcs: Arcs, i: int) -> mip.LinExpr:
        return mip.xsum(arcs[i, j] for j in self.nodes if (i, j) in arcs)

    def add(self, constraints: Iterable[mip.LinExpr]) -> None:
        for constraint in constraints:
            self.model.add_constr(constraint)

    def keep_sequence(self, truck_arcs: Iterable[Arcs]) -> list[mip.Var]:
        """Ranks the containers, for precedences, and where a lift of no time hides the order."""
        pairs, instant = self.ticks.precedence_pairs(), self.ticks.has_instant_lift()
        if not pairs and not instant:
            return []
        rank = self.times(latest=self.depot - 1)
        self.add(rank[second] >= rank[first] + 1 for first, second in pairs)
        for arcs in [self.crane, *(truck_arcs if instant else ())]:
            self.add(
                rank[j] >= rank[i] + 1 - self.depot * (1 - used)
                for (i, j), used in arcs.items()
                if self.depot not in (i, j)
            )
        return rank

    def tour(self, order: list[int]) -> list[mip.Var]:
        return [self.crane[arc] for arc in pairwise([self.depot, *order, self.depot])]

    def chosen_order(self) -> list[int]:
        successor = {i: j for (i, j), used in self.crane.items() if used.x > 0.5}
        order = [successor[self.depot]]
        while len(order) < self.depot:
            order.append(successor[order[-1]])
        return order

    def exclude(self, order: list[int]) -> None:
        self.model.add_constr(mip.xsum(self.tour(order)) <= self.depot)
