"""The crane-only benchmarks of Kim and Park (2004) and Meisel and Bierwirth (2011).

A file is [tasks, bays, pairs, 0, cranes, travel, margin] [times] [bays] [ready times]
[start bays] [i, j] ... Published headers are often stale, so the lists count for more.
"""

import re
from collections.abc import Sequence
from typing import Any

from qcyt.formats.instances.brackets import Numbers, bracketed_lists
from qcyt.problem.errors import InputError
from qcyt.problem.instance import Instance
from qcyt.problem.validation import checked_whole

_HEADER = "[tasks, bays, pairs, 0, cranes, travel, margin]"
_OPENING = re.compile(r"^\s*\[[\d\s.;-]+,[\d\s,.;-]+\][\s,;]*\[", re.MULTILINE)
_OPENING_CHARACTERS = 2000


def looks_like_qcsp(text: str) -> bool:
    return bool(_OPENING.search(text.lstrip()[:_OPENING_CHARACTERS]))


def parse_qcsp(text: str, name: str) -> Instance:
    """Ids count from 1. Idle cranes may be pushed past the ship's ends, so there is no rail."""
    notes: list[str] = []
    lists = list(bracketed_lists(text, notes))
    if len(lists) < 5:
        needed = "a header, times, bays, ready times and start bays"
        raise InputError(f"a crane file begins with {needed}, but this has {len(lists)} lists")
    header, times, bays, ready, starts = (one.values for one in lists[:5])
    tasks, _, pairs, _, cranes, travel, margin = _header(header, notes)
    if len(times) != len(bays):
        raise InputError(f"there are {len(times)} times, but {len(bays)} bays for them")
    if len(ready) != len(starts):
        raise InputError(f"there are {len(ready)} ready times, but {len(starts)} start bays")
    precedences = _precedences(lists[5:], bays, pairs, notes)
    counts = {"tasks": (tasks, len(times)), "cranes": (cranes, len(starts))}
    for what, (stated, listed) in (counts | {"pairs": (pairs, len(precedences))}).items():
        if stated != listed:
            notes.append(f"The header says {stated} {what}; the {listed} listed were used.")
    return Instance(
        name=name,
        unload=times,
        position=bays,
        cranes=[{"position": at, "ready": time} for at, time in zip(starts, ready, strict=True)],
        gantry=travel,
        separation=checked_whole("the header's margin", margin, 0) + 1,
        precedences=precedences,
        notes=notes,
    )


def _header(values: list[Any], notes: list[str]) -> list[Any]:
    if values[5:] == [11]:  # every published file has 1 and 1 here
        notes.append("The header ends in 11, which was read as travel 1 and margin 1.")
        values = [*values[:5], 1, 1]
    if len(values) != 7:
        raise InputError(f"the header must be {_HEADER}, but has {len(values)} numbers")
    if values[3]:
        raise InputError(f"the header must be {_HEADER}, but its fourth number is {values[3]}")
    return values


def _precedences(
    pairs: Sequence[Numbers], bays: Sequence[float], stated: int, notes: list[str]
) -> list[tuple[str, str]]:
    """Files count tasks from 0 or from 1. Both tasks of a pair are in one bay, which tells."""
    for line, values in pairs:
        if len(values) != 2 or not all(isinstance(task, int) for task in values):
            raise InputError(f"line {line}: {values!s:.40} is not a pair of tasks")
    if not pairs:
        return []
    misfits = [[pair for pair in pairs if not _in_one_bay(pair, bays, base)] for base in (0, 1)]
    base = int(len(misfits[1]) <= len(misfits[0]))
    unfit, tied = misfits[base], len(misfits[0]) == len(misfits[1])
    if tied and not unfit:
        raise InputError(
            "the pairs fit the bays whether tasks count from 0 or from 1, so the file is "
            "ambiguous; write it as a JSON instance, whose precedences name ids"
        )
    # A pair is dropped only if the header, too, says that it does not belong.
    if unfit and (tied or len(unfit) > 1 or stated != len(pairs) - 1):
        line, values = unfit[0]
        raise InputError(
            f"line {line}: with tasks counted from {base}, {values} is not two tasks of one bay, "
            f"and counting from {1 - base} fits no better"
        )
    notes += ["The pairs count tasks from 0. Ids count from 1."] * (base == 0)
    for line, values in unfit:
        notes.append(f"Line {line}: the pair {values} is not in one bay, and was dropped.")
    kept = (pair.values for pair in pairs if pair not in unfit)
    return [(str(first + 1 - base), str(second + 1 - base)) for first, second in kept]


def _in_one_bay(pair: Numbers, bays: Sequence[float], base: int) -> bool:
    first, second = (int(task) - base for task in pair.values)
    return 0 <= first < len(bays) and 0 <= second < len(bays) and bays[first] == bays[second]
