"""The makespans that are known from outside a dataset: published, or in the user's tables."""

import os
import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path

import pandas as pd

from qcyt.dataset.best_known import checked_makespan, read_best_known
from qcyt.dataset.dataset import reader_of
from qcyt.dataset.published_best import published_cases
from qcyt.problem.errors import InputError, blaming, some
from qcyt.report.selection import Selection

BestKnown = str | os.PathLike[str] | Mapping[str, float]
PUBLISHED, USERS, OWN = "published", "your table", "this dataset"

_SUFFIX = re.compile(r"\.[a-z]{3,6}(\.gz)?$")  # not the 10 of br17.10


class KnownValues:
    """A user's value goes before a published one, and a later table before an earlier one.

    `frame` has a row for each selected instance, with its `known` value and where that is `from`.
    """

    def __init__(self, selection: Selection, given: BestKnown | None = None) -> None:
        reader = reader_of(selection.dataset)
        shown = selection.runs.drop_duplicates("instance_id").set_index("instance_id")["instance"]
        published = published_cases()
        self._selected = set(shown.index)
        self._names = [*reader.instance_names.items(), *shown.items()]
        self._names += [(key, key) for key in reader.instance_names]
        self._names += published["case"][published.index.isin(reader.instance_names)].items()
        self.cautions: list[str] = []  # on the last table
        users: dict[str, float] = {}
        for sweep in reader.sweeps:
            if "best_known" in sweep:
                users |= self._by_id(sweep["best_known"], set(sweep["plan"]["instances"]))
        if given is not None:
            users |= self._by_id(_table_of(given), self._selected)
        published = published.reindex(shown.index)
        theirs = pd.Series(users, dtype=float).reindex(shown.index)
        origin = pd.Series(OWN, shown.index).mask(published["makespan"].notna(), PUBLISHED)
        self.frame = pd.DataFrame(
            {
                "instance": shown,
                "known": theirs.fillna(published["makespan"].astype(float)),
                "from": origin.mask(theirs.notna(), USERS),
                "set": published["set"],
            }
        )

    def _by_id(self, table: Mapping[str, float], meant: set[str]) -> dict[str, float]:
        """Where a name has had several contents, a row is for the one among the `meant`."""
        exact, plain, stems = (_ids_by(self._names, way) for way in (str, str.casefold, _stem))
        values: dict[str, float] = {}
        unmatched, ambiguous, clashing = [], [], []
        for name, makespan in table.items():
            loosely = plain[name.casefold()] or plain[_stem(name)] or stems[name.casefold()]
            ids = exact[name] or loosely
            ids = ids & meant or ids
            if not ids:
                unmatched.append(name)
            elif len(ids) > 1:
                ambiguous += [name] * bool(ids & self._selected)
            elif values.setdefault(next(iter(ids)), makespan) != makespan:
                clashing.append(name)
        faults = {
            "match no instance": unmatched,
            "each match several instances, so give an instance_id instead": ambiguous,
            "contradict an earlier row on the same instance": clashing,
        }
        self.cautions = [
            f"Rows of your best-known table were not used, as they {fault}: {some(names)}."
            for fault, names in faults.items()
            if names
        ]
        return values


def _table_of(given: BestKnown) -> dict[str, float]:
    if isinstance(given, str | os.PathLike):
        return read_best_known(Path(given).expanduser())
    if not isinstance(given, Mapping):
        raise InputError(f"best_known must be a file or a dict of makespans, not {given!r:.60}")
    table = {}
    for name, makespan in given.items():
        with blaming(f"best_known[{name!r}]"):
            table[str(name)] = checked_makespan(makespan)
    return table


def _ids_by(names: Iterable[tuple[str, str]], way: Callable[[str], str]) -> dict[str, set[str]]:
    ids = defaultdict(set)
    for key, name in names:
        ids[way(name)].add(key)
    return ids


def _stem(name: str) -> str:
    return _SUFFIX.sub("", name.casefold())
