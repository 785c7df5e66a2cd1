"""Compiling the kernels before any clock runs, in several processes where there are cores.

Kernels are kept on disk under a lock, so each is compiled once and loaded by the others.
"""

import logging
import os
import pickle
import subprocess
import sys
import threading
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress

from numba.core import event

from qcyt.solvers.contract import Rehearsal

_NOTICE = "Compiling the solver. This happens once; `qcyt compile` does it all ahead."
_NOTICE_SECONDS = 4
_MAX_HELPERS = 3

_done: set[Rehearsal] = set()


def rehearse_all(rehearsals: Sequence[Rehearsal], cores: int) -> None:
    if not (todo := [one for one in dict.fromkeys(rehearsals) if one not in _done]):
        return
    with ExitStack() as stack:
        stack.enter_context(event.install_listener("numba:compile", _Helpers(todo, cores, stack)))
        # Workers that start together begin at different places, and so share the work.
        for rehearsal in todo if cores > 1 or os.getpid() % 2 else reversed(todo):
            rehearsal.function(*rehearsal.arguments)
            _done.add(rehearsal)


class _Helpers(event.Listener):
    """They start only if something is really compiled, and not just loaded."""

    def __init__(self, todo: list[Rehearsal], cores: int, stack: ExitStack) -> None:
        self._todo, self._stack = todo, stack
        self._count: int | None = min(cores - 1, len(todo) - 1, _MAX_HELPERS)

    def on_start(self, _: event.Event) -> None:
        if self._count is None:
            return
        notice = threading.Timer(_NOTICE_SECONDS, logging.getLogger("qcyt").warning, [_NOTICE])
        notice.start()
        self._stack.callback(notice.cancel)
        for helper in range(self._count):
            last = len(self._todo) * (self._count - helper) // self._count
            with suppress(OSError):  # without help it only takes longer
                self._stack.enter_context(_helper(self._todo[last - 1 : 0 : -1]))
        self._count = None

    def on_end(self, _: event.Event) -> None:
        pass


@contextmanager
def _helper(rehearsals: list[Rehearsal]) -> Iterator[None]:
    command = [sys.executable, "-P", "-m", __name__]
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, sys.path))}
    quiet = subprocess.DEVNULL
    with subprocess.Popen(
        command, stdin=subprocess.PIPE, stdout=quiet, stderr=quiet, env=environment
    ) as helper:
        try:
            assert helper.stdin
            pickle.dump(rehearsals, helper.stdin)
            helper.stdin.close()
            yield
        finally:
            helper.kill()


if __name__ == "__main__":
    for function, arguments in pickle.load(sys.stdin.buffer):
        function(*arguments)
