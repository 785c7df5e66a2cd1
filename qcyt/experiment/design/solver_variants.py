"""Entries under `solvers:` as solvers with one value for each setting, and a budget."""

import glob
import shutil
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from importlib.util import find_spec
from itertools import product
from pathlib import Path
from typing import Any

from qcyt.dataset.ids import digest
from qcyt.experiment.design.config import Config, Seconds, Section, Threads, checked
from qcyt.problem.errors import InputError, blaming
from qcyt.runner.plugins.bundle import Bundle
from qcyt.runner.plugins.program import ProgramSolver
from qcyt.runner.plugins.python import PythonSolver
from qcyt.solvers.contract import Solver
from qcyt.solvers.registry import make_solver


class _Entry(Section):
    """The keys that qcyt reads. All others are the solver's own settings."""

    method: str | None = None
    python: str | None = None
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
    swept = {k: v if isinstance(v, list) else [v] for k, v in values.items() if k not in ours}
    with blaming(f"solvers.{label}"):
        if sum(map(bool, (entry.method, entry.python, entry.command))) > 1:
            raise InputError("give only one of method, python and command")
        if empty := [key for key, choices in swept.items() if not choices]:
            raise InputError(f"{empty[0]} is an empty list, so there is nothing to run")
        for choice in product(*swept.values()):
            method, solver = _solver(label, entry, dict(zip(swept, choice, strict=True)))
            seeds = tuple(dict.fromkeys(config.seeds)) if solver.seeded and entry.seeded else (0,)
            budgets = entry.time_limit or [config.time_limit], entry.threads or [config.threads]
            for seconds, threads in product(*budgets):
                cores = threads if solver.parallel else 1
                yield Variant(label, method, solver, seconds, cores, seeds)


def _solver(label: str, entry: _Entry, settings: dict[str, Any]) -> tuple[str, Solver]:
    common: dict[str, Any] = {"stated_version": str(entry.version), "settings": settings}
    if entry.python:
        bundle = Bundle.of([*_python_source(entry.python), *_extra_files(entry)])
        return entry.python, PythonSolver(target=entry.python, bundle=bundle, **common)
    if entry.command:
        command = tuple(map(str, entry.command))
        if command[0] != "{python}" and not shutil.which(command[0]):
            raise InputError(f"the program {command[0]!r} is not there, or is not executable")
        named = [word for word in command if len(word) < 250 and Path(word).is_file()]
        bundle = Bundle.of([*named, *_extra_files(entry)])
        return " ".join(command), ProgramSolver(command=command, bundle=bundle, **common)
    return entry.method or label, make_solver(entry.method or label, settings)


def _python_source(target: str) -> list[str]:
    source, colon, name = target.rpartition(":")
    if not (source and colon and name.isidentifier()):
        raise InputError(f"python must be file.py:name or module:name, not {target!r}")
    if source.endswith(".py"):
        return [source]
    if (local := Path(source.replace(".", "/") + ".py")).is_file():
        return [str(local)]
    package = source.partition(".")[0]
    if not package or not (Path(package).is_dir() or find_spec(package)):
        raise InputError(f"there is no module {source!r}")
    return []


def _extra_files(entry: _Entry) -> Iterator[str]:
    for pattern in entry.files:
        if not (names := glob.glob(pattern, recursive=True)):  # noqa: PTH207
            raise InputError(f"files: no file matches {pattern!r}")
        yield from (name for name in names if Path(name).is_file())
