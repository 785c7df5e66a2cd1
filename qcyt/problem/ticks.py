"""An instance as the kernels see it."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray


class Ticks(NamedTuple):
    """Whole times in read-only arrays, so that each kernel compiles once.

    `reposition` has one row more than there are containers: the last is the crane's start.
    Container j must wait for `above[above_start[j]:above_start[j + 1]]`; `below` is the converse.
    `trucks` leaves out those that can never be needed.
    """

    unload: NDArray[np.int64]
    transport: NDArray[np.int64]
    reposition: NDArray[np.int64]
    stack: int
    trucks: int
    wait_for_truck: bool
    above_start: NDArray[np.int64]
    above: NDArray[np.int64]
    below_start: NDArray[np.int64]
    below: NDArray[np.int64]

    def frozen(self) -> "Ticks":
        for field in self:
            if isinstance(field, np.ndarray):
                field.flags.writeable = False
        return self
