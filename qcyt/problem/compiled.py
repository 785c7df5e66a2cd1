"""Decorators that compile kernels, with a disk cache that cannot go stale."""

import re
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import cache, cached_property, update_wrapper
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.core.compiler_lock import global_compiler_lock
from numba.extending import intrinsic
from numpy.typing import NDArray

from qcyt.problem.kernel_cache import adopt_read_only_kernels, cache_root, name_for_this_cpu

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]
Bools = NDArray[np.bool_]
Records = NDArray[Any]
Function = TypeVar("Function", bound=Callable[..., Any])

NEVER = 1 << 60  # later than any time, and safe to add to a few times over

_PACKAGE_PARENT = Path(__file__).parents[2]
_OWN_IMPORT = re.compile(r"^from (qcyt\.[\w.]+) import (\w*)", re.MULTILINE)


def record(*fields: str) -> np.dtype[Any]:
    """The type of an array of whole-number records, whose fields kernels read as attributes."""
    return np.dtype([(name, np.int64) for name in fields], align=True)


def kernel(function: Function) -> Function:
    """Compiles a function that runs without the GIL."""
    return _compile(function)


def hot(function: Function) -> Function:
    """Compiles a kernel that allocates nothing, which spares it atomic reference counts."""
    return _compile(function, _nrt=False)


def inline(function: Function) -> Function:
    """Compiles a few allocation-free lines into each kernel that calls them."""
    return _compile(function, _nrt=False, forceinline=True)


@intrinsic
def _load_afresh(_typing: Any, cell: Any) -> Any:
    def emit(context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        array = context.make_array(cell)(context, builder, arguments[0])
        return builder.load_atomic(array.data, "monotonic", 8)

    return numba.int64(cell), emit


def _compile(function: Function, **options: bool) -> Function:
    return cast(Function, _Kernel(function, options))


class _Kernel:
    """A function with two compiled forms, each made when it is first needed.

    Python calls the one that is kept on disk. Other kernels call one without the code that
    converts Python's objects, which takes a third of the time to compile.
    """

    def __init__(self, function: Callable[..., Any], options: dict[str, bool]) -> None:
        update_wrapper(self, function)
        self._function = function
        self._options = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True, **options}

    def __call__(self, *arguments: Any) -> Any:
        return self._for_python(*arguments)

    @cached_property
    def _numba_type_(self) -> Any:
        self._for_kernels = numba.njit(no_cpython_wrapper=True, **self._options)(self._function)
        return numba.typeof(self._for_kernels)

    @cached_property
    def _for_python(self) -> Any:
        folder = _cache_folder(self._function.__module__)
        # numba reads the folder while decorating, so other users of numba keep their own.
        with global_compiler_lock:
            theirs, numba.config.CACHE_DIR = numba.config.CACHE_DIR, folder
            try:
                compiled = numba.njit(cache=True, **self._options)(self._function)
            finally:
                numba.config.CACHE_DIR = theirs
        compiled.compile = _locked(Path(folder, f"{self._function.__name__}.lock"))(
            compiled.compile
        )
        return compiled


@contextmanager
def _locked(path: Path) -> Iterator[None]:
    """Lets one process compile while the others wait to load. Without locks, each compiles."""
    with ExitStack() as stack:
        with suppress(ImportError, OSError):
            import fcntl

            fcntl.flock(stack.enter_context(path.open("a")), fcntl.LOCK_EX)
        yield


@cache
def _cache_folder(module: str) -> str:
    """A folder named after the CPU and every source that the module's kernels can call.

    numba watches only a kernel's own file, and would miss a change to a kernel that it calls.
    """
    sources: dict[str, str] = {}
    pending = [module]
    while pending:
        name = pending.pop()
        path = _PACKAGE_PARENT / (name.replace(".", "/") + ".py")
        if name not in sources and path.exists():
            sources[name] = path.read_text("utf-8")
            for source, first_name in _OWN_IMPORT.findall(sources[name]):
                pending += [source, f"{source}.{first_name}"]  # the name may be a module
    folder = cache_root() / name_for_this_cpu(repr(sorted(sources.items())))
    adopt_read_only_kernels(folder)
    return str(folder)


@inline
def raised(flag: Ints) -> bool:
    """Whether another thread has set `flag[0]`. A plain read could be hoisted out of its loop."""
    return _load_afresh(flag) != 0
