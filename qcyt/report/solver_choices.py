"""Solvers as a user names them: `sa`, `sa (t0=5)` or `sa=Annealing`."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from qcyt.dataset.labels import Facts
from qcyt.problem.errors import InputError

Solvers = str | Iterable[str] | Mapping[str, str]


class SolverChoice(NamedTuple):
    wanted: str
    new_name: str | None = None

    def matches(self, name: str, facts: Facts) -> bool:
        """A name stands for all its variants, and facts in brackets narrow those."""
        if self.wanted == name:
            return True
        if not (self.wanted.startswith(name) and self.wanted.endswith(")")):
            return False
        between, _, stated = self.wanted[len(name) : -1].partition("(")
        return not between.strip() and set(_split(stated, ",")) <= set(facts.values())


def solver_choices(solvers: Solvers) -> list[SolverChoice]:
    if isinstance(solvers, Mapping):
        entries = [list(entry) for entry in solvers.items()]
    else:
        texts = _split(solvers, ",") if isinstance(solvers, str) else texts_of("solvers", solvers)
        entries = [_split(text, "=", most=2) for text in texts]
    if not entries or not all(all(texts_of("solvers", entry)) for entry in entries):
        raise InputError(f"solvers has an empty name; write it as sa=Annealing,ga, not {solvers!r}")
    return [SolverChoice(*entry) for entry in entries]


def texts_of(key: str, values: object) -> list[str]:
    listed = list(values) if isinstance(values, Iterable) else [None]
    if not all(isinstance(value, str) for value in listed):
        raise InputError(f"{key} must be a text or a list of texts, not {values!r:.60}")
    return list(map(str, listed))


def _split(text: str, mark: str, most: int | None = None) -> list[str]:
    """Labels hold commas and equals signs of their own, but only inside brackets."""
    parts, depth = [""], 0
    for char in text:
        depth += (char in "([{") - (char in ")]}")
        if char == mark and depth <= 0 and len(parts) != most:
            parts.append("")
        else:
            parts[-1] += char
    return [part.strip() for part in parts]
