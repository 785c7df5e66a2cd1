"""Writing a file whole or not at all."""

import os
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from qcyt.problem.errors import InputError


@contextmanager
def writing_to(path: Path) -> Iterator[None]:
    """Turns a full disk or a missing permission into a message that names `path`."""
    try:
        yield
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror or error}") from None


@contextmanager
def replacing(path: Path, durable: bool = True, draft: Path | None = None) -> Iterator[Path]:
    """Yields a hidden draft beside `path`, which takes its place once the block has succeeded.

    `durable` waits for the disk, so that even a power cut leaves the old file or the new.
    `draft` names another place on the same file system.
    """
    draft = draft or path.with_name(f".draft-{uuid.uuid4().hex}{path.suffix}")
    try:
        with writing_to(path):
            yield draft
            if durable:
                with draft.open("r+b") as file:  # Windows syncs only what is open for writing
                    os.fsync(file.fileno())
            draft.replace(path)
    finally:
        with suppress(OSError):
            draft.unlink()
