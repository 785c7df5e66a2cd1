"""An experiment's instances, as recipes that are followed only when one is needed."""

import glob
from collections.abc import Callable, Iterator
from functools import partial
from itertools import product
from pathlib import Path
from typing import NamedTuple

from qcyt.dataset.layout import FROM_FILE
from qcyt.experiment.design.config import Instances
from qcyt.formats.files.shipped import shipped
from qcyt.formats.reading import read
from qcyt.problem.errors import InputError
from qcyt.problem.generators import family_label, generate
from qcyt.problem.instance import Instance

_EXAMPLES = "examples:"


class Source(NamedTuple):
    family: str
    make: Callable[[], Instance]
    suffix: str = ""  # tells apart the fleets of one file


def sources_of(config: Instances) -> list[Source]:
    """Files, if any are named, take the place of the generated grid."""
    sources = list(_files(config) if config.files else _grid(config))
    if not sources:
        raise InputError(
            "there are no instances: give instances.files, or instances.families, "
            "instances.containers, instances.trucks and instances.seeds"
        )
    return sources


def _grid(config: Instances) -> Iterator[Source]:
    sizes = config.sizes
    if config.containers or config.trucks:
        containers = config.containers or sorted({size[0] for size in sizes})
        sizes = list(product(containers, config.trucks or sorted({size[1] for size in sizes})))
    loads: list[float | None] = [*config.loads] or [None]
    for family, load, size, seed in product(config.families, loads, sizes, config.seeds):
        yield Source(family_label(family, load), partial(generate, family, *size, seed, load=load))


def _files(config: Instances) -> Iterator[Source]:
    options = {key: getattr(config, key) for key in ("port", "terminal", "bays", "yard")}
    fleets: list[int | None] = [*config.trucks] or [None]
    for pattern in config.files:
        for path, trucks in product(_matches(pattern), fleets):
            suffix = f"-t{trucks}" if trucks else ""
            yield Source(FROM_FILE, partial(read, path, trucks=trucks, **options), suffix)


def _matches(pattern: str) -> list[Path]:
    if pattern.startswith(_EXAMPLES):
        paths = list(shipped("examples").glob(pattern.removeprefix(_EXAMPLES)))
    elif (literal := Path(pattern).expanduser()).is_file():
        paths = [literal]
    else:
        paths = [Path(name) for name in glob.glob(str(literal), recursive=True)]  # noqa: PTH207
    if not (files := sorted(path for path in paths if path.is_file())):
        raise InputError(f"instances.files: no file matches {pattern!r}")
    return files
