"""A user's files as they were when a sweep began. They need no shared disk to reach a node."""

import hashlib
import os
from collections.abc import Iterable
from pathlib import Path

import msgspec

from qcyt.problem.errors import InputError
from qcyt.runner.plugins.local_code import absolute, is_installed

Stamp = tuple[tuple[int, ...], ...]

_DEFINITIONS = "definitions.py"
_intact: dict[tuple[str, str, Stamp], bool] = {}


class Bundle(msgspec.Struct, frozen=True):
    """`files` are by absolute path. Installed ones only count towards `digest`.

    `definitions` is the source of what a script or a notebook defined.
    """

    home: str
    files: tuple[tuple[str, bytes], ...]
    digest: str
    definitions: bytes = b""

    @classmethod
    def of(
        cls, names: Iterable[str], imported: Iterable[Path] = (), definitions: bytes = b""
    ) -> "Bundle":
        home, named = Path.cwd(), set(names)
        named |= {os.path.relpath(path) for path in set(imported) - set(map(absolute, named))}
        files, digest = {}, hashlib.sha256(definitions)
        for name in sorted(named):
            try:
                content = Path(name).read_bytes()
            except OSError as error:
                raise InputError(f"{name}: cannot be read: {error.strerror}") from None
            digest.update(hashlib.sha256(content).digest())
            below_home = not Path(name).is_absolute() and ".." not in Path(name).parts
            if below_home or not is_installed(absolute(name)):
                files[str(absolute(name))] = content
        return cls(str(home), tuple(files.items()), digest.hexdigest()[:12], definitions)

    def stamp(self) -> Stamp:
        """It changes whenever one of the files is written."""
        return tuple(_stamp(path) for path, _ in self.files)

    def is_intact(self, stamp: Stamp) -> bool:
        """Whether this machine has the files as they were, so that they can run in their place."""
        if (key := (self.home, self.digest, stamp)) not in _intact:
            _intact[key] = Path(self.home).is_dir() and all(holds(*file) for file in self.files)
        return _intact[key]

    def sources(self) -> dict[str, bytes]:
        """By names that can be published: below home, or else below `outside`."""
        paths = {Path(path): content for path, content in self.files}
        outside = [path.parent for path in paths if not path.is_relative_to(self.home)]
        named = {_DEFINITIONS: self.definitions} if self.definitions else {}
        for path, content in paths.items():
            if path.is_relative_to(self.home):
                name = path.relative_to(self.home)
            else:
                name = "outside" / path.relative_to(os.path.commonpath(outside))
            named[name.as_posix()] = content
        return named


def holds(path: str, content: bytes) -> bool:
    try:
        return Path(path).read_bytes() == content
    except OSError:
        return False


def _stamp(path: str) -> tuple[int, ...]:
    try:
        found = os.stat(path)  # noqa: PTH116
    except OSError:
        return ()
    return found.st_ino, found.st_size, found.st_mtime_ns, found.st_ctime_ns
