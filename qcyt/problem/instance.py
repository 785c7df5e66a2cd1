"""One crane, its trucks, and the containers to unload."""

import hashlib
import json
from collections.abc import Sequence
from copy import copy
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from qcyt.problem import validation
from qcyt.problem.errors import InputError
from qcyt.problem.precedences import adjacency, checked_pairs
from qcyt.problem.ticks import Ticks
from qcyt.problem.times import Time, Times, in_units


class Instance:
    """A validated, immutable problem. The arguments are the keys of the instance file.

    Times come back as read-only arrays in the unit they were given in. `cells`, `restows` and
    `notes` describe a ship and change no schedule.
    """

    def __init__(
        self,
        *,
        trucks: int,
        stack: Time,
        unload: ArrayLike,
        transport: ArrayLike,
        first_reposition: ArrayLike,
        reposition: ArrayLike,
        ids: Sequence[str] | None = None,
        precedences: Sequence[Sequence[str]] = (),
        wait_for_truck: bool = False,
        name: str = "",
        cells: Sequence[str] | None = None,
        restows: Sequence[str] = (),
        notes: Sequence[str] = (),
    ) -> None:
        count = validation.container_count(unload)
        if not isinstance(wait_for_truck, bool | np.bool_):
            raise InputError(f"wait_for_truck must be true or false, not {wait_for_truck!r:.40}")
        if not isinstance(name, str):
            raise InputError(f"name must be text, not {name!r:.40}")
        self._name = name
        self._trucks = validation.checked_trucks(trucks)
        self._ids = validation.checked_ids(ids, count)
        self._cells = None if cells is None else validation.checked_cells(cells, count)
        self._restows = validation.checked_restows(restows, self._ids)
        self._notes = validation.checked_texts("notes", notes)
        self._pairs = checked_pairs(precedences, self._ids)

        times, self._scale = validation.tick_rows(
            stack, unload, transport, first_reposition, reposition
        )
        first, second = self._pairs.T
        self._ticks = Ticks(
            times[-3],
            times[-2],
            times[: count + 1],
            int(times[-1, 0]),
            min(self._trucks, count),
            bool(wait_for_truck),
            *adjacency(second, first, count),
            *adjacency(first, second, count),
        ).frozen()

    @property
    def name(self) -> str:
        return self._name

    @property
    def containers(self) -> int:
        return len(self._ids)

    @property
    def trucks(self) -> int:
        return self._trucks

    @property
    def ids(self) -> tuple[str, ...]:
        return self._ids

    @property
    def stack(self) -> Time:
        return in_units(self._ticks.stack, self._scale)

    @property
    def unload(self) -> Times:
        return self._unit_arrays[0]

    @property
    def transport(self) -> Times:
        return self._unit_arrays[1]

    @property
    def first_reposition(self) -> Times:
        return self._unit_arrays[2][-1]

    @property
    def reposition(self) -> Times:
        return self._unit_arrays[2][:-1]

    @property
    def precedences(self) -> tuple[tuple[str, str], ...]:
        return tuple((self._ids[a], self._ids[b]) for a, b in self._pairs.tolist())

    @property
    def wait_for_truck(self) -> bool:
        return self._ticks.wait_for_truck

    @property
    def cells(self) -> tuple[str, ...] | None:
        """Each container's bay, row and tier as seven digits, where the ship is known."""
        return self._cells

    @property
    def restows(self) -> tuple[str, ...]:
        """The ids of the containers that are lifted only because they are in the way."""
        return self._restows

    @property
    def notes(self) -> tuple[str, ...]:
        """Assumptions and warnings that belong beside any plan of this instance."""
        return self._notes

    def with_trucks(self, trucks: int) -> "Instance":
        """The same work for another fleet."""
        other: Instance = copy(self)
        other.__dict__.pop("_fingerprint", None)
        other._trucks = validation.checked_trucks(trucks)
        other._ticks = self._ticks._replace(trucks=min(other._trucks, self.containers))
        return other

    @cached_property
    def _fingerprint(self) -> str:
        """A hash of the content. Datasets store it, so its recipe must never change."""
        ticks = self._ticks
        head = [self._trucks, self._scale, ticks.stack, ticks.wait_for_truck, self._ids]
        digest = hashlib.sha256(json.dumps([*head, self._cells, self._restows]).encode())
        for array in (ticks.unload, ticks.transport, ticks.reposition, self._pairs.ravel()):
            digest.update(np.ascontiguousarray(array, dtype="<i8").data)
        return digest.hexdigest()[:16]

    @cached_property
    def _unit_arrays(self) -> tuple[Times, ...]:
        arrays: tuple[Times, ...] = self._ticks[:3]
        if self._scale > 1:
            arrays = tuple(array / self._scale for array in arrays)
            for array in arrays:
                array.flags.writeable = False
        return arrays

    def __eq__(self, other: object) -> bool:
        """Instances are equal when all but their names and notes are."""
        return isinstance(other, Instance) and self._fingerprint == other._fingerprint

    def __hash__(self) -> int:
        return hash(self._fingerprint)

    def __repr__(self) -> str:
        return f"<Instance {self._name!r}: {self.containers} containers, {self._trucks} trucks>"

    def __getstate__(self) -> dict[str, Any]:
        return {key: value for key, value in vars(self).items() if key != "_unit_arrays"}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        self._ticks.frozen()
