"""SIGTERM, which is how Slurm and Kubernetes ask a job to end."""

import signal
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager


@contextmanager
def unwinding_on_sigterm(last_words: Callable[[], None] = lambda: None) -> Iterator[None]:
    """Lets the block tidy up before the program exits. A caller's own handler is left alone."""
    in_main_thread = threading.current_thread() is threading.main_thread()
    if not in_main_thread or signal.getsignal(signal.SIGTERM) != signal.SIG_DFL:
        yield
        return
    received = False

    def interrupt(*_: object) -> None:
        nonlocal received
        if not received:  # Slurm and a job's script may both send one
            received = True
            raise KeyboardInterrupt  # which Ray's native waits pass on

    signal.signal(signal.SIGTERM, interrupt)
    try:
        try:
            yield
        except KeyboardInterrupt:
            if not received:
                raise
        if received:
            last_words()
            sys.exit(128 + signal.SIGTERM)
    finally:
        signal.signal(signal.SIGTERM, signal.SIG_DFL)


@contextmanager
def sigterm_held_back() -> Iterator[None]:
    """This process gets it after the block, and those started in the block never do."""
    before = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGTERM])
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)
