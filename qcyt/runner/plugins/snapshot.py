"""Where a bundle's files are run: in their place while they are intact, and else in a copy."""

import sys
import tempfile
from collections.abc import Sequence
from contextlib import suppress
from importlib.machinery import ModuleSpec
from importlib.util import spec_from_file_location
from pathlib import Path
from typing import Any

from qcyt.runner.plugins.bundle import Bundle
from qcyt.runner.plugins.local_code import absolute

_taken: dict[tuple[str, str], "Snapshot"] = {}


class Snapshot:
    """A copy repeats the files' whole paths below a temporary folder, so `..` still works."""

    def __init__(self, bundle: Bundle) -> None:
        self._home, self._files = Path(bundle.home), {Path(path) for path, _ in bundle.files}
        self._root: Path | None = None
        if not bundle.is_intact(bundle.stamp()):
            self._root = Path(tempfile.mkdtemp(prefix="solver-"))
            self._copy(bundle)

    @classmethod
    def of(cls, bundle: Bundle) -> "Snapshot":
        """One for each process. The supervisor starts another process when a file is written."""
        if (key := (bundle.home, bundle.digest)) not in _taken:
            _taken[key] = cls(bundle)
        return _taken[key]

    @property
    def is_copy(self) -> bool:
        return self._root is not None

    @property
    def folder(self) -> Path:
        return self.place_of(self._home)

    def place_of(self, path: Path) -> Path:
        return self._root / path.relative_to(path.anchor) if self._root else path

    def name_for(self, word: str) -> str:
        """What to run in place of a word that may name one of the files."""
        path = absolute(word, self._home)
        return str(self.place_of(path)) if self._root and path in self._files else word

    def redirect_imports(self) -> None:
        """An edited module must not be found by a path that leads past the copy."""
        if self._root:
            sys.meta_path.insert(0, self)

    def find_spec(
        self, name: str, path: Sequence[str] | None, target: Any = None
    ) -> ModuleSpec | None:
        for finder in sys.meta_path:
            if finder is not self and (spec := finder.find_spec(name, path, target)):
                if spec.origin and (copy := self.name_for(spec.origin)) != spec.origin:
                    return spec_from_file_location(name, copy)
                return spec
        return None

    def _copy(self, bundle: Bundle) -> None:
        self.folder.mkdir(parents=True, exist_ok=True)
        for path, content in bundle.files:
            copy = self.place_of(Path(path))
            copy.parent.mkdir(parents=True, exist_ok=True)
            copy.write_bytes(content)
            copy.chmod(0o700)
        # Links to what lies around them, such as data that the solver reads and nobody named.
        below = {up for path in self._files for up in path.parents if up.is_relative_to(self._home)}
        for folder in {self._home, self._home.parent, *below, *(p.parent for p in self._files)}:
            with suppress(OSError):
                for entry in folder.iterdir():
                    if entry.name != "__pycache__" and not self.place_of(entry).exists():
                        self.place_of(entry).symlink_to(entry)
