"""The errors that users can cause."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from difflib import get_close_matches


class InputError(ValueError):
    """A file, setting or argument that cannot be used. The message names the cause."""


class ScheduleError(ValueError):
    """A schedule that breaks a rule of the problem. `rule` is the rule's short name."""

    def __init__(self, rule: str, detail: str) -> None:
        super().__init__(rule, detail)
        self.rule = rule

    def __str__(self) -> str:
        return ": ".join(self.args)


def some(items: Sequence[object], most: int = 5) -> str:
    """The first few, for a message."""
    more = f" and {len(items) - most} more" if len(items) > most else ""
    return ", ".join(map(str, items[:most])) + more


def unknown(kind: str, name: object, known: Iterable[str]) -> InputError:
    """The error for a misspelt name, with the nearest known one."""
    choices = list(known)
    near = get_close_matches(str(name), choices, n=1)
    hint = f"did you mean {near[0]!r}? " if near else ""
    return InputError(f"unknown {kind} {name!r}; {hint}known: {', '.join(choices) or 'none'}")


def refuse_repeats(keys: Iterable[str]) -> None:
    """JSON and YAML parsers silently keep the last."""
    for key, uses in Counter(keys).items():
        if uses > 1:
            raise InputError(f"the key {key!r} is given twice")


@contextmanager
def blaming(source: object) -> Iterator[None]:
    """Puts the file or key at fault in front of any InputError's message."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{source}: {error}") from None
