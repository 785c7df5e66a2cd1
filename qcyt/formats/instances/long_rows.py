"""A compiled reader for the long rows of a large matrix."""

import numpy as np
from numpy.typing import NDArray

from qcyt.problem.compiled import Ints, kernel

_ZERO, _COMMA, _SPACE = ord("0"), ord(","), ord(" ")
_MAX_DIGITS = 15


@kernel
def whole_numbers(inside: NDArray[np.uint8]) -> Ints:
    """The numbers between a valid JSON list's brackets, or none unless all are plain digits."""
    numbers, count, digits = np.zeros(len(inside) // 2 + 1, np.int64), 0, 0
    for byte in inside:
        if _ZERO <= byte <= _ZERO + 9 and digits < _MAX_DIGITS:
            numbers[count] = 10 * numbers[count] + byte - _ZERO
            digits += 1
        elif byte == _COMMA:
            count, digits = count + 1, 0
        elif byte > _SPACE:
            return numbers[:0]
    return numbers[: count + (digits > 0)]
