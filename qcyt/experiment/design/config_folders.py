"""The built-in configs, and the user's own beside them."""

import logging
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from qcyt.formats.files.shipped import shipped
from qcyt.problem.errors import InputError

log = logging.getLogger("qcyt")

# Users may have had files of these names before they were built in, so theirs come first.
_YIELDING = ("experiment/cranes.yaml", "ray/slurm.yaml")


class ConfigFolders:
    """`own` is the folder that was named, or else ./conf.

    A program may keep configs of its own there. If `tolerant`, only those in use must be sound.
    """

    def __init__(self, named: Path | None, tolerant: bool = False) -> None:
        if named and not named.is_dir():
            raise InputError(f"{named}: no such config folder")
        folder = named or Path("conf")
        self.own = folder if folder.is_dir() and folder.resolve() != shipped("conf") else None
        self._tolerant = tolerant and not named
        for path in self.own.glob("*/*.yaml") if self.own and not self._tolerant else ():
            self.check(path.parent.name, path.stem)

    def options(self, group: str) -> list[str]:
        folders = filter(None, [shipped("conf"), self.own])
        return sorted({path.stem for one in folders for path in (one / group).glob("*.yaml")})

    def check(self, group: str, option: str) -> None:
        name = f"{group}/{option}.yaml"
        if not (self.own and (path := self.own / name).exists()):
            return
        if name not in _YIELDING and (shipped("conf") / name).exists():
            cause = f"{path} has a built-in config's name and would be ignored; rename it"
            if not self._tolerant:
                raise InputError(cause)
            log.warning(cause)
        # Without this line Hydra would file the keys under `experiment`.
        elif group == "experiment" and b"@package _global_" not in path.read_bytes():
            raise InputError(f"{path} must begin with the line '# @package _global_'")

    @contextmanager
    def built_in(self) -> Iterator[Path]:
        """Hydra always looks in its main folder first, so a file can only yield by being absent."""
        hidden = [name for name in _YIELDING if self.own and (self.own / name).exists()]
        if not hidden:
            yield shipped("conf")
            return
        with tempfile.TemporaryDirectory() as folder:
            for path in shipped("conf").rglob("*.yaml"):
                if (name := path.relative_to(shipped("conf")).as_posix()) not in hidden:
                    Path(folder, name).parent.mkdir(exist_ok=True)
                    shutil.copyfile(path, Path(folder, name))
            yield Path(folder)
