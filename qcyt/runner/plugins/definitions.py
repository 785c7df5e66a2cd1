"""A solver that a script or a notebook defined, which no other process can import.

Its pickle cannot be its identity, as that holds the names of cells and the numbers of lines.
"""

import dis
import hashlib
import inspect
import io
import pickle
import sys
import textwrap
from collections.abc import Iterator
from contextlib import suppress
from types import CodeType, FunctionType, ModuleType
from typing import Any

from qcyt.problem.errors import InputError
from qcyt.problem.instance import Instance
from qcyt.problem.internals import id_of

# What Python puts in a class by itself, and what differs from one process to the next.
_NOT_ITS_OWN = ("_abc_impl", "__dict__", "__weakref__", "__slotnames__", "__firstlineno__")


def is_importable(thing: Any) -> bool:
    module = sys.modules.get(getattr(thing, "__module__", ""))
    if module is None or module.__name__ == "__main__":
        return False
    found: Any = module
    for part in getattr(thing, "__qualname__", "<none>").split("."):
        found = getattr(found, part, None)
    return found is thing


class Definitions:
    """`text` has the source of a solver and of all that it uses, and `modules` what is imported."""

    def __init__(self, solver: Any) -> None:
        self.modules: set[ModuleType] = set()
        self._pending: list[Any] = []
        parts = [f"# solver = {self._shown(solver)}"]
        for thing in self._pending:  # which grows
            parts.append("\n".join(self._lines(thing)))
        self.text = "\n\n".join(parts) + "\n"

    def _lines(self, thing: Any) -> Iterator[str]:
        if isinstance(thing, type):
            yield f"# class {thing.__qualname__}({', '.join(map(self._shown, thing.__bases__))})"
            values = {k: v for k, v in vars(thing).items() if k not in _NOT_ITS_OWN}
        else:
            yield _source(thing)
            names = sorted(set(_globals_in(thing.__code__)) & thing.__globals__.keys())
            values = {name: thing.__globals__[name] for name in names}
            values |= inspect.getclosurevars(thing).nonlocals
            if thing.__defaults__ or thing.__kwdefaults__:
                values["defaults"] = thing.__defaults__, thing.__kwdefaults__
        yield from (f"# {name} = {self._shown(value)}" for name, value in values.items())

    def _shown(self, value: Any) -> str:
        if name := self.stand_in(value):
            return name
        if value is None or isinstance(value, int | float | str):
            return repr(value)
        try:
            content = self._pickled(value, fast=True)  # so that sharing equal parts changes nothing
        except (ValueError, RecursionError):
            content = self._pickled(value, fast=False)
        return f"<{type(value).__name__} {hashlib.sha256(content).hexdigest()[:12]}>"

    def _pickled(self, value: Any, fast: bool) -> bytes:
        from cloudpickle import Pickler

        class Naming(Pickler):
            persistent_id = staticmethod(self.stand_in)

        pickler = Naming(file := io.BytesIO(), pickle.HIGHEST_PROTOCOL)
        pickler.fast = fast
        pickler.dump(value)
        return file.getvalue()

    def stand_in(self, value: Any) -> str | None:
        """A name for what has no lasting pickle. Code is noted, to be written out in its turn."""
        if isinstance(value, ModuleType):
            self.modules.add(value)
            return value.__name__
        if isinstance(value, set | frozenset):
            return "{" + ", ".join(sorted(map(self._shown, value))) + "}"
        if isinstance(value, Instance):
            return f"<Instance {id_of(value)}>"
        if not callable(value) or not isinstance(getattr(value, "__qualname__", None), str):
            return None
        if is_importable(value):
            self.modules.add(sys.modules[value.__module__])
            return f"{value.__module__}.{value.__qualname__}"
        code = getattr(value, "py_func", value)  # numba's
        if isinstance(code, FunctionType) or (
            isinstance(code, type) and code.__module__ != "builtins"
        ):
            if not any(code is thing for thing in self._pending):
                self._pending.append(code)
            return code.__qualname__
        if hasattr(value, "cache_info"):
            raise InputError(f"the cached function {value.__qualname__} must be moved to a file")
        return None


def _source(function: FunctionType) -> str:
    """Its instructions too, where the text does not tell it from other code."""
    with suppress(OSError):
        text = textwrap.dedent(inspect.getsource(function.__code__)).rstrip()
        if function.__code__.co_name != "<lambda>":
            return text
    listing = "\n".join(f"#   {line}" for line in _instructions(function.__code__))
    return f"# {function.__qualname__}\n{listing}"


def _instructions(code: CodeType) -> Iterator[str]:
    for step in dis.get_instructions(code):
        if isinstance(value := step.argval, CodeType):
            yield from _instructions(value)
        else:
            steady = sorted(map(repr, value)) if isinstance(value, frozenset) else value
            yield f"{step.opname} {steady!r}"


def _globals_in(code: CodeType) -> Iterator[str]:
    for step in dis.get_instructions(code):
        if isinstance(step.argval, CodeType):
            yield from _globals_in(step.argval)
        elif step.opname in ("LOAD_GLOBAL", "LOAD_NAME"):
            yield step.argval
