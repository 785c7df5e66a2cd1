"""Entries under `solvers:` as solvers with one value for each setting, and a budget."""

import glob
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import product
from pathlib import Path
from typing import Any

from qcyt.dataset.ids import digest
from qcyt.experiment.design.config import Config, Seconds, Section, Threads, checked, each_choice
from qcyt.problem.errors import InputError, blaming
from qcyt.runner.plugins.packing import Packed, pack_command, pack_object, pack_target
from qcyt.solvers.contract import Solver
from qcyt.solvers.registry import make_solver


class _Entry(Section):
    """The keys that qcyt reads. All others are the solver's own settings."""

    method: str | None = None
    python: Any = None  # its name or, from `qcyt.run`, the function itself
    command: list[str | int | float] = []  # noqa: RUF012
    files: list[str] = []  # noqa: RUF012
    version: str | int | float = 1
    seeded: bool = True
    time_limit: list[Seconds] = []  # noqa: RUF012
    threads: list[Threads] = []  # noqa: RUF012


@dataclass(frozen=True)
class Variant:
    label: str
    method: str
    solver: Solver
    time_limit: float
    threads: Threads
    seeds: tuple[int, ...]

    @cached_property
    def id(self) -> str:
        return digest(self.method, *self.solver.describe(), self.time_limit, self.threads)


def variants_of(config: Config) -> list[Variant]:
    variants: dict[str, Variant] = {}
    for label, values in config.solvers.items():
        for variant in _variants(label, values, config):
            twin = variants.setdefault(variant.id, variant)
            if twin.label != label:
                raise InputError(f"solvers {twin.label} and {label} have the same settings")
    if not variants or not config.seeds:
        raise InputError("there is nothing to run: solvers and seeds must not be empty")
    return list(variants.values())


def _variants(label: str, values: dict[str, Any], config: Config) -> Iterator[Variant]:
    """A list of values sweeps that setting, for this solver alone."""
    ours = {key: value for key, value in values.items() if key in _Entry.__struct_fields__}
    entry = checked(ours, _Entry, f"solvers.{label}.")
    with blaming(f"solvers.{label}"):
        packed = _packed(entry)
        for settings in each_choice({k: v for k, v in values.items() if k not in ours}):
            if packed:
                packed.parameters.check(settings)
                method = packed.method
                solver: Solver = packed.make(stated_version=str(entry.version), settings=settings)
            else:
                solver = make_solver(method := entry.method or label, settings)
            seeds = tuple(dict.fromkeys(config.seeds)) if solver.seeded and entry.seeded else (0,)
            budgets = entry.time_limit or [config.time_limit], entry.threads or [config.threads]
            for seconds, threads in product(*budgets):
                cores = threads if solver.parallel else 1
                yield Variant(label, method, solver, seconds, cores, seeds)


def _packed(entry: _Entry) -> Packed | None:
    """A user's solver, read once for all its settings."""
    if sum(map(bool, (entry.method, entry.python, entry.command))) > 1:
        raise InputError("give only one of method, python and command")
    if callable(entry.python):
        return pack_object(entry.python, _extra_files(entry))
    if entry.python:
        return pack_target(str(entry.python), _extra_files(entry))
    if entry.command:
        return pack_command(list(map(str, entry.command)), _extra_files(entry))
    return None


def _extra_files(entry: _Entry) -> list[str]:
    files = []
    for pattern in entry.files:
        if not (names := glob.glob(pattern, recursive=True)):  # noqa: PTH207
            raise InputError(f"files: no file matches {pattern!r}")
        files += [name for name in names if Path(name).is_file()]
    return files
