"""A user's files, carried along so that their solver runs on nodes with no shared disk."""

import hashlib
import tempfile
from collections.abc import Iterable
from functools import cache
from pathlib import Path

import msgspec

from qcyt.problem.errors import InputError


class Bundle(msgspec.Struct, frozen=True):
    """Files below `home` travel. Others count towards `digest`, and must exist on each node."""

    home: str
    files: tuple[tuple[str, bytes], ...]
    digest: str

    @classmethod
    def of(cls, names: Iterable[str]) -> "Bundle":
        files, digest = [], hashlib.sha256()
        for name in sorted(set(names)):
            path = Path(name)
            try:
                content = path.read_bytes()
            except OSError as error:
                raise InputError(f"{name}: cannot be read: {error.strerror}") from None
            digest.update(hashlib.sha256(content).digest())
            if not path.is_absolute() and ".." not in path.parts:
                files.append((name, content))
        return cls(str(Path.cwd()), tuple(files), digest.hexdigest()[:12])


@cache
def unpacked(bundle: Bundle) -> Path:
    """A folder that holds the files as they were planned: their home, or else a copy."""
    home = Path(bundle.home)
    try:
        if home.is_dir() and all((home / name).read_bytes() == data for name, data in bundle.files):
            return home
    except OSError:
        pass
    copy = Path(tempfile.mkdtemp(prefix="solver-"))
    for name, data in bundle.files:
        (copy / name).parent.mkdir(parents=True, exist_ok=True)
        (copy / name).write_bytes(data)
        (copy / name).chmod(0o700)
    return copy
