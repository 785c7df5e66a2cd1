"""One writer to a folder, on any file system."""

import logging
import threading
import time
import uuid
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from itertools import count
from pathlib import Path

from qcyt.formats.files.atomic import writing_to
from qcyt.problem.errors import InputError

log = logging.getLogger("qcyt")

_BEAT_SECONDS = 1.0
_SILENT_SECONDS = 30.0  # after which a writer without a lock is taken for dead


@contextmanager
def sole_writer(folder: Path) -> Iterator[Callable[[], None]]:
    """Yields a check to make before each write. The claim ends with the process, in any case."""
    with writing_to(folder):
        lock = (folder / ".lock").open("w")
    with lock:
        try:
            import fcntl

            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise _taken(folder) from None
        except (ImportError, OSError):  # Windows, and Lustre or NFS mounted without locks
            pass
        else:
            yield lambda: None
            return
    with _heartbeat(folder) as own:
        _outlast_others(own)
        yield lambda: _require_claim(own)


@contextmanager
def _heartbeat(folder: Path) -> Iterator[Path]:
    """A file whose content keeps changing. Its date would not do, as nodes' clocks differ."""
    own, ended = folder / f".writer-{uuid.uuid4().hex}", threading.Event()

    def beat() -> None:
        beats = count()
        while not ended.wait(_BEAT_SECONDS):
            with suppress(OSError), own.open("r+") as file:  # once removed, it stays so
                file.write(str(next(beats)))

    with writing_to(folder):
        own.touch()
    heart = threading.Thread(target=beat, daemon=True)
    heart.start()
    try:
        yield own
    finally:
        ended.set()
        heart.join()
        own.unlink(missing_ok=True)


def _outlast_others(own: Path) -> None:
    """Each writer shows itself before it looks, so of two that start together one sees both."""

    def others() -> dict[Path, bytes]:
        beats = {}
        for path in set(own.parent.glob(".writer-*")) - {own}:
            with suppress(FileNotFoundError):
                beats[path] = path.read_bytes()
        return beats

    deadline = time.monotonic() + _SILENT_SECONDS
    with writing_to(own.parent):
        if first := others():
            log.warning(
                "%s has no file locks: waiting %g s to see if its last writer still runs",
                *(own.parent, _SILENT_SECONDS),
            )
        while first and time.monotonic() < deadline:
            time.sleep(_BEAT_SECONDS / 2)
            now = others()
            first = {path: beat for path, beat in first.items() if path in now}
            if any(now[path] != beat for path, beat in first.items()):
                raise _taken(own.parent)
        for path in first:
            path.unlink(missing_ok=True)


def _require_claim(own: Path) -> None:
    if not own.exists():
        raise InputError(f"{own.parent}: another qcyt took over while this one was suspended")


def _taken(folder: Path) -> InputError:
    return InputError(f"{folder}: another qcyt is writing to this folder")
