"""Precedence pairs: validation, and the adjacency arrays that kernels walk."""

from collections.abc import Sequence
from graphlib import CycleError, TopologicalSorter
from typing import Any

import numpy as np
from numpy.typing import NDArray

from qcyt.problem.errors import InputError
from qcyt.problem.times import is_list


def checked_pairs(precedences: Any, ids: Sequence[str]) -> NDArray[np.int64]:
    """The distinct pairs as sorted rows of two container indices."""
    if not is_list(precedences):
        raise InputError("precedences must be a list of pairs of container ids")
    index = {name: i for i, name in enumerate(ids)}
    pairs = set()
    for number, pair in enumerate(precedences, start=1):
        if not is_list(pair) or len(pair) != 2:
            raise InputError(f"precedences, entry {number}: {pair!r:.40} is not a pair of ids")
        for name in pair:
            if str(name) not in index:
                raise InputError(f"precedences, entry {number}: no container has the id {name!r}")
        pairs.add((index[str(pair[0])], index[str(pair[1])]))
    ordered = sorted(pairs)
    _refuse_cycle(ordered, ids)
    return np.array(ordered, dtype=np.int64).reshape(-1, 2)


def adjacency(
    sources: NDArray[np.int64], targets: NDArray[np.int64], count: int
) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    """Compressed rows: source i leads to `targets[start[i]:start[i + 1]]` of the result."""
    by_source = np.argsort(sources, kind="stable")
    start = np.searchsorted(sources[by_source], np.arange(count + 1)).astype(np.int64)
    return start, targets[by_source]


def _refuse_cycle(pairs: Sequence[tuple[int, int]], ids: Sequence[str]) -> None:
    sorter: TopologicalSorter[int] = TopologicalSorter()
    for first, second in pairs:
        sorter.add(second, first)
    try:
        sorter.prepare()
    except CycleError as error:
        names = [ids[i] for i in error.args[1]]
        shown = names if len(names) <= 10 else [*names[:8], "...", names[-1]]
        raise InputError(f"precedences form a cycle: {' before '.join(shown)}") from None
