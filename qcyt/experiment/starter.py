"""A user's first experiment folder."""

import shutil
from pathlib import Path

from qcyt.formats.files.atomic import writing_to
from qcyt.formats.files.shipped import shipped
from qcyt.problem.errors import InputError


def write_starter(folder: Path) -> list[Path]:
    """Copies the examples, or nothing if that would overwrite a file."""
    examples = shipped("examples")
    files = [p for p in sorted(examples.rglob("*")) if p.is_file() and p.suffix != ".pyc"]
    copies = {path: folder / path.relative_to(examples) for path in files}
    if taken := [copy for copy in copies.values() if copy.exists()]:
        raise InputError(f"{taken[0]} exists already; nothing was written")
    with writing_to(folder):
        for path, copy in copies.items():
            copy.parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(path, copy)
    return list(copies.values())
