"""Any supported file, as an instance."""

import os
from pathlib import Path

from qcyt.formats.instance_json import parse_instance
from qcyt.formats.text import read_text
from qcyt.formats.tsplib import parse_tsplib
from qcyt.problem.errors import blaming
from qcyt.problem.instance import Instance


def read(path: str | os.PathLike[str], *, trucks: int | None = None) -> Instance:
    """Reads an instance. `trucks` replaces the file's own number."""
    path = Path(path)
    with blaming(path):
        if path.suffix.lower() in (".atsp", ".sop"):
            instance = parse_tsplib(read_text(path), path.name)
        else:
            instance = parse_instance(read_text(path), path.stem)
    return instance if trucks is None else instance.with_trucks(trucks)
