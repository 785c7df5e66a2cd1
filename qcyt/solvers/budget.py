"""What a solver may spend."""

import math
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np


class Budget:
    """Seconds and threads, counted from construction.

    Inside a `with` block, `flag` is raised at the deadline. Kernels poll it, having no clock.
    """

    def __init__(self, seconds: float, threads: int = 1) -> None:
        self.seconds = seconds
        self.threads = threads
        self.flag = np.zeros(1, np.int64)
        self._began = time.monotonic()
        self._shares: list[Budget] = []
        self._timer = threading.Timer(min(seconds, threading.TIMEOUT_MAX), self.stop)
        self._timer.daemon = True

    def __enter__(self) -> "Budget":
        if self.seconds <= 0:
            self.stop()
        elif math.isfinite(self.seconds):
            self._timer.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._timer.cancel()

    @property
    def elapsed(self) -> float:
        return time.monotonic() - self._began

    @property
    def remaining(self) -> float:
        return 0.0 if self.flag[0] else max(self.seconds - self.elapsed, 0.0)

    @property
    def spent(self) -> bool:
        return self.remaining == 0

    def stop(self) -> None:
        self.flag[0] = 1
        for share in list(self._shares):
            share.stop()

    @contextmanager
    def share(self, seconds: float, threads: int | None = None) -> Iterator["Budget"]:
        """A smaller budget for one phase, which also ends when this one does."""
        with Budget(min(seconds, self.remaining), threads or self.threads) as share:
            self._shares.append(share)
            if self.flag[0]:
                share.stop()
            try:
                yield share
            finally:
                self._shares.remove(share)
