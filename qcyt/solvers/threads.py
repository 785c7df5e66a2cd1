"""Running kernels side by side."""

from collections.abc import Callable
from concurrent.futures import FIRST_EXCEPTION, ThreadPoolExecutor, wait

from qcyt.solvers.budget import Budget


def on_threads(work: Callable[[int], None], budget: Budget, count: int) -> None:
    """Calls `work(0)` to `work(count - 1)` at once. An error or Ctrl-C stops the budget."""
    if count == 1:
        return work(0)
    with ThreadPoolExecutor(count) as pool:
        futures = [pool.submit(work, thread) for thread in range(count)]
        try:
            for future in wait(futures, return_when=FIRST_EXCEPTION).done:
                future.result()
        except BaseException:
            budget.stop()
            raise
