"""One crane, its trucks, and the containers to unload."""

import hashlib
import json
import re
from collections import Counter
from collections.abc import Sequence
from copy import copy
from functools import cached_property
from numbers import Integral
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from qcyt.problem.errors import InputError, blaming
from qcyt.problem.precedences import adjacency, checked_pairs
from qcyt.problem.ticks import Ticks
from qcyt.problem.times import Time, Times, checked_time, checked_times, is_list, ticks_per_unit

MAX_CONTAINERS = 10_000
MAX_HORIZON = 10**14  # in ticks: sums stay exact in 64-bit integers and print exactly as floats


class Instance:
    """A validated, immutable problem. The arguments are the keys of the instance file.

    Times come back as read-only arrays in the unit they were given in. `cells`, `restows` and
    `notes` describe a ship and change no schedule. Attributes with an underscore are internal.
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
        count = _container_count(unload)
        if not isinstance(wait_for_truck, bool | np.bool_):
            raise InputError(f"wait_for_truck must be true or false, not {wait_for_truck!r:.40}")
        if not isinstance(name, str):
            raise InputError(f"name must be text, not {name!r:.40}")
        self._name = name
        self._trucks = _checked_trucks(trucks)
        self._ids = _checked_ids(ids, count)
        self._cells = None if cells is None else _checked_cells(cells, count)
        self._restows = _checked_restows(restows, self._ids)
        self._notes = _texts("notes", notes)
        self._pairs = checked_pairs(precedences, self._ids)

        times, self._scale = _tick_table(stack, unload, transport, first_reposition, reposition)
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
        return self._in_units(self._ticks.stack)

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
        other = copy(self)
        other.__dict__.pop("_fingerprint", None)
        other._trucks = _checked_trucks(trucks)
        other._ticks = self._ticks._replace(trucks=min(other._trucks, self.containers))
        return other

    def _in_units(self, ticks: int) -> Time:
        whole, rest = divmod(int(ticks), self._scale)
        return int(ticks) / self._scale if rest else whole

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


def _tick_table(
    stack: Any, unload: Any, transport: Any, first_reposition: Any, reposition: Any
) -> tuple[Times, int]:
    """All times as rows of one array of ticks, and the ticks per unit.

    The rows are reposition, first_reposition, unload, transport and stack. They are converted
    one at a time, because a second copy of a large matrix would double the peak memory.
    """
    count = len(unload)
    if not is_list(reposition) or len(reposition) != count:
        raise InputError(f"reposition must be a matrix of {count} rows, one for each container")
    with blaming("stack"):
        stack = checked_time(stack)
    last_rows = [
        checked_times("first_reposition", first_reposition, count),
        checked_times("unload", unload, count),
        checked_times("transport", transport, count),
        np.full(count, stack),
    ]
    table, scale = np.empty((count + len(last_rows), count), dtype=np.int64), 1
    for i in range(len(table)):
        if i < count:
            row = checked_times(f"reposition row {i + 1}", reposition[i], count, ignored=i)
        else:
            row = last_rows[i - count]
        if (needed := ticks_per_unit(row)) > scale:
            table[:i] *= needed // scale
            scale = needed
        table[i] = np.rint(row * float(scale)) if scale > 1 or row.dtype.kind == "f" else row
    slowest = table[: count + 1].max(axis=0) + table[-3] + 2 * table[-2] + table[-1]
    if slowest.sum() > MAX_HORIZON:
        limit = MAX_HORIZON // scale
        raise InputError(f"the times add up to more than {limit:,}; use a larger unit")
    return table, scale


def _container_count(unload: Any) -> int:
    if not is_list(unload) or len(unload) == 0:
        raise InputError("unload must be a list with a time for each container, and not empty")
    refuse_too_many(len(unload))
    return len(unload)


def refuse_too_many(containers: int) -> None:
    if containers > MAX_CONTAINERS:
        raise InputError(f"{containers:,} containers are above the limit of {MAX_CONTAINERS:,}")


def _checked_trucks(trucks: Any) -> int:
    whole = isinstance(trucks, Integral) or (isinstance(trucks, float) and trucks.is_integer())
    if isinstance(trucks, bool) or not whole or trucks < 1:
        raise InputError(f"trucks must be a whole number of at least 1, not {trucks!r:.40}")
    return int(trucks)


def _texts(key: str, values: Any, count: int | None = None) -> tuple[str, ...]:
    if not is_list(values):
        raise InputError(f"{key} must be a list of texts")
    if count is not None and len(values) != count:
        raise InputError(f"{key} has {len(values)} entries, but there are {count} containers")
    for number, value in enumerate(values, start=1):
        if isinstance(value, bool) or not isinstance(value, str | Integral) or value == "":
            raise InputError(f"{key}, entry {number}: expected text, not {value!r:.40}")
    return tuple(map(str, values))


def _checked_ids(ids: Any, count: int) -> tuple[str, ...]:
    names = _texts("ids", range(1, count + 1) if ids is None else ids, count)
    name, uses = Counter(names).most_common(1)[0]
    if uses > 1:
        raise InputError(f"ids: {name!r} names {uses} containers")
    return names


def _checked_cells(cells: Any, count: int) -> tuple[str, ...]:
    texts = _texts("cells", cells, count)
    for number, cell in enumerate(texts, start=1):
        if not re.fullmatch("[0-9]{7}", cell):
            raise InputError(f"cells, entry {number}: {cell!r} is not seven digits")
    return texts


def _checked_restows(restows: Any, ids: Sequence[str]) -> tuple[str, ...]:
    names = set(_texts("restows", restows))
    if strangers := names.difference(ids):
        raise InputError(f"restows: no container has the id {min(strangers)!r}")
    return tuple(name for name in ids if name in names)
