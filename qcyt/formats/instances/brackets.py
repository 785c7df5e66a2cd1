"""Lists of numbers in square brackets, with the slips of files that were edited by hand."""

import re
from collections.abc import Iterator
from typing import NamedTuple
from unicodedata import normalize

from qcyt.problem.errors import InputError

_LIST = re.compile(r"\[([^\[\]>]*)([\]>])")
_STRAY = re.compile(r"[^\s,;.\u200b\ufeff]")  # other marks between lists mean nothing
_NUMBER = re.compile(r"-?[0-9]{1,15}(\.[0-9]{1,15})?")
_BROKEN_NUMBER = re.compile(r"[0-9]{1,7}\n[0-9]{1,7}")


class Numbers(NamedTuple):
    line: int
    values: list[int | float]


def bracketed_lists(text: str, notes: list[str]) -> Iterator[Numbers]:
    """Adds each repair to `notes`."""
    text, line, done = re.sub(r"\r+\n|\r", "\n", normalize("NFKC", text)), 1, 0
    for found in _LIST.finditer(text):
        _refuse_stray(text[done : found.start()], line)
        line += text.count("\n", done, found.start())
        values = list(_numbers(found[1], line, notes))
        if found[2] == ">":
            notes.append(f"Line {line}: a list ends in '>', which was read as ']'.")
        yield Numbers(line, values)
        line, done = line + found[0].count("\n"), found.end()
    _refuse_stray(text[done:], line)


def _refuse_stray(between: str, line: int) -> None:
    if stray := _STRAY.search(between):
        line += between.count("\n", 0, stray.start())
        cause = "has no closing bracket" if stray[0] == "[" else "stands outside the brackets"
        shown = between[stray.start() :].partition("\n")[0].strip()
        raise InputError(f"line {line}: {shown[:30]!r} {cause}")


def _numbers(inside: str, line: int, notes: list[str]) -> Iterator[int | float]:
    words = [word.strip() for word in inside.split(",")] if inside.strip() else []
    for word in words:
        if len(words) > 1 and _BROKEN_NUMBER.fullmatch(word):
            word = word.replace("\n", "")
            notes.append(f"Line {line}: a number runs over two lines, and was read as {word}.")
        if not _NUMBER.fullmatch(word):
            cause = f"{word[:30]!r} is not a number" if word else "a number is missing"
            raise InputError(f"line {line}: {cause}; a list is numbers with commas between them")
        yield int(number) if (number := float(word)).is_integer() else number
