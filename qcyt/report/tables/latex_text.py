"""Any text as LaTeX that prints it, and how wide that is."""

import re
import unicodedata
from functools import cache, lru_cache

FONT_SIZE = 8  # points

_ESCAPES = (
    {char: f"\\{char}" for char in "&%$#_{}"}
    | {char: f"{{{char}}}" for char in "[]*-`"}
    | {
        "\\": r"\textbackslash{}",
        "~": r"\textasciitilde{}",
        "^": r"\textasciicircum{}",
        "<": r"\textless{}",
        ">": r"\textgreater{}",
        "|": r"\textbar{}",
    }
    # LaTeX's default encoding lacks these.
    | {char: rf"{{\fontencoding{{T1}}\selectfont{char}}}" for char in '"ĄąĘęĮįŲų'}
)
# In ems of Computer Modern at FONT_SIZE, rounded up. Times and its kin are narrower.
_EMS = {
    **dict.fromkeys(" .,:;!'`|[]filj", 0.36),
    **dict.fromkeys("()-Irst", 0.42),
    **dict.fromkeys("0123456789/acegoz", 0.535),
    **dict.fromkeys("bdhknpquvxy", 0.6),
    **dict.fromkeys("mMW%@ÆŒ", 1.1),
}
_OTHER_EMS = 0.85


@lru_cache(maxsize=2**16)
def escaped(text: str) -> str:
    return re.sub(r"[^A-Za-z0-9 .,()/=:;-]|-(?=-)", lambda found: _escape(found[0]), text)


@lru_cache(maxsize=2**16)
def width_of(text: str) -> float:
    """In points, and a little more than it takes."""
    return sum(map(_char_width, text))


@lru_cache(maxsize=2**16)
def wrapped(text: str, width: float) -> tuple[str, ...]:
    """Lines that end between words or a name's parts, and elsewhere only for want of room."""
    lines = [""]
    for word in re.findall(r"[^ _/-]+[ _/-]*|[ _/-]+", text):
        if lines[-1] and width_of(lines[-1] + word.rstrip()) > width:
            lines.append("")
        for char in word:
            if char != " " and lines[-1] and width_of(lines[-1] + char) > width:
                lines.append("")
            lines[-1] += char
    return tuple(line.rstrip() for line in lines)


def _escape(char: str) -> str:
    """pdfLaTeX stops at a letter that it has no font for, so those are spelt by their number."""
    return _ESCAPES.get(char, char) if _has_glyph(char) else f"(U+{ord(char):04X})"


def _has_glyph(char: str) -> bool:
    accented = char < "\u0180" and unicodedata.normalize("NFD", char)[0].isascii()
    return accented or char in "ßæÆøØłŁœŒ"


@cache
def _char_width(char: str) -> float:
    if not _has_glyph(char):
        return width_of(_escape(char))
    return FONT_SIZE * _EMS.get(unicodedata.normalize("NFD", char)[0], _OTHER_EMS)
