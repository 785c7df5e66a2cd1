"""An experiment's instances, as recipes that are followed only when one is needed."""

import glob
from collections.abc import Callable, Iterator
from functools import partial
from itertools import product
from pathlib import Path
from typing import Any, NamedTuple

from qcyt.dataset.layout import FROM_FILE
from qcyt.experiment.design.config import Instances
from qcyt.formats.files.shipped import shipped
from qcyt.formats.reading import read
from qcyt.problem.errors import InputError
from qcyt.problem.generators import family_label, generate
from qcyt.problem.instance import Instance

_EXAMPLES = "examples:"
_WITHOUT_FLEET = "alone"  # the family that has a truck for each container, whatever is asked


class Source(NamedTuple):
    family: str
    make: Callable[[], Instance]
    suffix: str = ""  # tells apart the cranes and fleets of one file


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
    loads: list[float | None] = [*config.loads] or [None]
    for family, load in product(config.families, loads):
        for (containers, trucks, cranes), seed in product(_sizes(config, family), config.seeds):
            make = partial(generate, family, containers, trucks, seed, load=load, cranes=cranes)
            yield Source(family_label(family, load), make)


def _sizes(config: Instances, family: str) -> list[tuple[int, ...]]:
    """A list replaces its own number in every size. The other numbers stay tied to each other."""
    trucks = [1] if family == _WITHOUT_FLEET else config.trucks
    sizes = [(*size, 1)[:3] for size in config.sizes]
    if config.containers and not sizes:
        if not trucks:
            raise InputError(f"instances.trucks is empty, and the family {family} needs trucks")
        sizes = [(config.containers[0], trucks[0], 1)]
    for place, numbers in enumerate((config.containers, trucks, config.cranes)):
        if numbers:
            sizes = [(*size[:place], n, *size[place + 1 :]) for size in sizes for n in numbers]
    sizes = list(dict.fromkeys(sizes))
    if config.containers or config.trucks:  # as listed, or else from small to large
        sizes.sort(key=lambda size: (_rank(size[0], config.containers), _rank(size[1], trucks)))
    return sizes


def _rank(number: int, listed: list[int]) -> int:
    return listed.index(number) if listed else number


def _files(config: Instances) -> Iterator[Source]:
    keys = ("port", "terminal", "bays", "yard", "covers", "max_step", "twin_lift", "columns")
    options = {key: getattr(config, key) for key in keys}
    quays: list[int | None] = [*config.cranes] or [None]
    fleets: list[int | None] = [*config.trucks] or [None]
    for pattern in config.files:
        for path, cranes, trucks in product(_matches(pattern), quays, fleets):
            suffix = (f"-q{cranes}" if cranes else "") + (f"-t{trucks}" if trucks else "")
            given: dict[str, Any] = options | ({"cranes": cranes} if cranes else {})
            yield Source(FROM_FILE, partial(read, path, trucks=trucks, **given), suffix)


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
