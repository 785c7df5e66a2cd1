"""Which Python files are the user's own, and which of them a file imports."""

import ast
import os
import sys
import sysconfig
from collections.abc import Iterable, Iterator, Sequence
from importlib.machinery import all_suffixes
from pathlib import Path

_LIBRARY_FOLDERS = {"site-packages", "dist-packages"}
_INSTALLED = [
    str(Path(__file__).parents[2]),
    *(sysconfig.get_path(name) for name in ("stdlib", "scripts")),
    *(f"{root}/{folder}" for root in ("", "/usr", sys.base_prefix) for folder in ("bin", "lib")),
]


def is_installed(path: Path) -> bool:
    """Whether it belongs to the system, to Python, to a library or to qcyt."""
    in_library = not _LIBRARY_FOLDERS.isdisjoint(path.parts)
    return in_library or any(path.is_relative_to(folder) for folder in _INSTALLED)


def absolute(name: str | Path, home: str | Path = "") -> Path:
    """Without `..`, but with links left as they are."""
    return Path(os.path.abspath(Path(home, name)))  # noqa: PTH100


def own_folders(search_path: Iterable[str | Path]) -> list[Path]:
    folders = dict.fromkeys(map(absolute, search_path))
    return [folder for folder in folders if folder.is_dir() and not is_installed(folder)]


def with_imports(files: Iterable[Path], roots: Sequence[Path]) -> set[Path]:
    """The files, and those below `roots` that they import, even from inside a function."""
    found: set[Path] = set()
    pending = list(files)
    while pending:
        if (file := pending.pop()) not in found and not is_installed(file):
            found.add(file)
            for level, name in imports_in(file.read_bytes()) if file.suffix == ".py" else ():
                pending += files_of(name, file.parents[level - 1 : level] if level else roots)
    return found


def files_of(module: str, roots: Sequence[Path]) -> list[Path]:
    """The files that importing it runs: its packages' and its own."""
    parts = module.split(".")
    for root in roots:
        stems = [root.joinpath(*parts[:end]) for end in range(1, len(parts) + 1)]
        stems += [stem / "__init__" for stem in stems]
        files = [Path(f"{stem}{suffix}") for stem in stems for suffix in all_suffixes()]
        if files := [file for file in files if os.path.isfile(file)]:  # noqa: PTH113
            return files
    return []


def imports_in(source: bytes) -> Iterator[tuple[int, str]]:
    """How many packages up each begins, and a dotted name whose last part may be no module."""
    try:
        tree = ast.parse(source)
    except (SyntaxError, ValueError):
        return  # running it will say so
    for node in ast.walk(tree):
        match node:
            case ast.Import(names):
                yield from ((0, alias.name) for alias in names)
            case ast.ImportFrom(module, names, level):
                prefix = f"{module}." if module else ""
                yield from ((level, prefix + alias.name) for alias in names)
            case ast.Call(
                ast.Attribute(attr="import_module") | ast.Name("import_module" | "__import__"),
                [ast.Constant(str(name)), *_],
            ):
                yield 0, name
