"""A user's function or class, named as `file.py:name` or `package.module:name`."""

import os
import sys
from copy import deepcopy
from functools import cache
from importlib import import_module
from importlib.util import module_from_spec, spec_from_file_location
from pathlib import Path
from typing import Any

from qcyt.problem.instance import Instance
from qcyt.runner.plugins.base import Plugin
from qcyt.runner.plugins.run import Run


class PythonSolver(Plugin, frozen=True, kw_only=True):
    target: str

    def library(self) -> str:
        return f"{self.target} {self.bundle.digest}"

    def warm_up(self) -> None:
        os.chdir(self.folder)
        found = _load(self.target, self.folder)
        if isinstance(found, type) and hasattr(found, "warm_up"):
            found(**deepcopy(self.settings)).warm_up()

    def call(self, instance: Instance, run: Run) -> None:
        found, settings = _load(self.target, self.folder), deepcopy(self.settings)
        if isinstance(found, type):
            run.report(found(**settings).solve(instance, run))
        else:
            run.report(found(instance, run, **settings))


@cache
def _load(target: str, folder: Path) -> Any:
    source, _, name = target.rpartition(":")
    if not source.endswith(".py"):
        sys.path.append(str(folder))
        return getattr(import_module(source), name)
    path = folder / source
    sys.path.append(str(path.parent))
    # Its own name where that is free, so that the file can be pickled and cached as usual.
    spec = spec_from_file_location(path.stem + "_" * (path.stem in sys.modules), path)
    assert spec and spec.loader
    module = sys.modules[spec.name] = module_from_spec(spec)
    spec.loader.exec_module(module)
    return getattr(module, name)
