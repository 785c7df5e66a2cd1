"""Numbers as people type them. Times have three decimals, so 1,234 needs evidence."""

import re
from collections.abc import Iterable
from unicodedata import normalize

from qcyt.problem.errors import InputError

_SPACERS = re.compile(r"(?<=\d)[\s'\u2019\udca0](?=\d{3}(?!\d))")
_WITH_MARK = {
    mark: re.compile(
        rf"[-+]?(\d*|\d{{1,3}}(\{other}\d{{3}})+)(\{mark}\d*)?([eE][-+]?\d+)?", re.ASCII
    )
    for mark, other in (".,", ",.")
}


def decimal_marks(texts: Iterable[str], delimiter: str) -> str:
    """The marks that the sheet's unambiguous numbers use, or else the usual one of a CSV file."""
    marks: set[str] = set()
    for text in set(texts):
        if len(readings := _readings(text)) == 1:
            marks.update(readings)
    return "".join(sorted(marks)) or ("csv" if delimiter == "," else "")


def parse_number(text: str, marks: str) -> float:
    readings = _readings(text)
    if not readings:
        raise InputError(f"{text!r:.40} is not a number")
    if len(set(readings.values())) == 1:
        return next(iter(readings.values()))
    if marks in readings or (marks == "csv" and "." in text):
        return readings.get(marks, readings["."])
    low, high = sorted(readings.values())
    raise InputError(f"{text} could be {low:g} or {high:g}; write {high:g} or {text}0")


def _readings(text: str) -> dict[str, float]:
    """The value under each decimal mark that can explain the text."""
    text = _SPACERS.sub("", normalize("NFKC", text)).replace("\u2212", "-")
    readings = {}
    for mark, other in (".,", ",."):
        grouped_zero = re.match(rf"[-+]?0\d*\{other}", text)
        if (
            _WITH_MARK[mark].fullmatch(text)
            and re.match(r"[-+]?[.,]?\d", text)
            and not grouped_zero
        ):
            readings[mark] = float(text.replace(other, "").replace(mark, "."))
    return readings
