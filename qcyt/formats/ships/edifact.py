"""UN/EDIFACT syntax: text to segments.

pydifact would take seconds for a large ship, and accepts a truncated file.
"""

import re
from typing import NamedTuple

from qcyt.problem.errors import InputError

_DEFAULT_ADVICE = ":+.? '"
# Control characters take the separators' places, so that released ones are plain text again.
_COMPONENT, _ELEMENT, _END = "\x01", "\x02", "\x03"


class Segment(NamedTuple):
    number: int
    elements: list[str]

    @property
    def tag(self) -> str:
        return self.elements[0]

    def value(self, element: int, component: int = 0) -> str:
        """Empty where the segment stops short."""
        parts = self.elements[element].split(_COMPONENT) if element < len(self.elements) else []
        return parts[component].strip() if component < len(parts) else ""


def looks_like_edifact(text: str) -> bool:
    return bool(re.match(r"\s*(UNA[^\w\s]|UN[BH][+\x1d])", text))


def segments(text: str) -> list[Segment]:
    if not looks_like_edifact(text):
        raise InputError("not EDIFACT: it does not begin with UNA, UNB or UNH")
    text, advice = text.lstrip(), _DEFAULT_ADVICE
    if text.startswith("UNA"):
        advice, text = text[3:9].ljust(6), text[9:]
    elif text[3] == "\x1d":  # level B's separators
        advice = "\x1f\x1d.  \x1c"
    component, element, _, release, _, end = list(advice)
    text = re.sub("[\x01-\x03]", "", text)
    # Line breaks mean nothing, even inside a value, unless they end the segments.
    text = re.sub("[\r\n]+", end if end in "\r\n" else "", text)
    marks = str.maketrans({component: _COMPONENT, element: _ELEMENT, end: _END})
    pieces = [text] if release == " " else re.split(re.escape(release) + "(.)", text)
    text = "".join(piece if k % 2 else piece.translate(marks) for k, piece in enumerate(pieces))
    bodies = filter(None, (body.strip() for body in text.split(_END)))
    return [Segment(number, body.split(_ELEMENT)) for number, body in enumerate(bodies, start=1)]
