"""Ranges of bays or trucks, as people write them."""

import re

from qcyt.problem.errors import InputError


def parse_ranges(key: str, text: str) -> list[range]:
    """From text such as "2-10" or "1-6,9"."""
    ranges = []
    for part in text.split(","):
        match = re.fullmatch(r"\s*([0-9]{1,5})\s*(?:-\s*([0-9]{1,5})\s*)?", part)
        if not match or int(match[1]) > int(match[2] or match[1]):
            raise InputError(f"{key} must be like 2-10 or 2-6,9, not {text!r}")
        ranges.append(range(int(match[1]), int(match[2] or match[1]) + 1))
    return ranges
