"""HiGHS's solutions and bounds while it searches. python-mip passes on none of them."""

import ctypes
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from ctypes import POINTER, c_char_p, c_double, c_int, c_void_p
from functools import cache

import mip
from mip import highs

_IMPROVED, _MAY_INTERRUPT = 4, 6  # kinds of callback in HiGHS's C interface
_Callback = ctypes.CFUNCTYPE(None, c_int, c_char_p, c_void_p, c_void_p, c_void_p)

Progress = Callable[[Sequence[float] | None, float, float], None]  # solution, its value, the bound


@cache
def _library() -> ctypes.CDLL:
    """python-mip declares the callback's data as an older HiGHS had it, so we ask by name."""
    library = ctypes.CDLL(highs.libfile)
    library.Highs_setCallback.argtypes = [c_void_p, _Callback, c_void_p]
    library.Highs_startCallback.argtypes = library.Highs_stopCallback.argtypes = [c_void_p, c_int]
    library.Highs_getCallbackDataOutItem.argtypes = [c_void_p, c_char_p]
    library.Highs_getCallbackDataOutItem.restype = POINTER(c_double)
    return library


@contextmanager
def following(model: mip.Model, progress: Progress) -> Iterator[None]:
    library, errors = _library(), []
    handle = int(highs.ffi.cast("uintptr_t", model.solver._model))  # noqa: SLF001

    @_Callback
    def callback(kind: int, _message: bytes, data: int, *_: int) -> None:
        def item(name: bytes) -> "ctypes._Pointer[c_double]":
            return library.Highs_getCallbackDataOutItem(data, name)

        try:
            solution = item(b"mip_solution")[: model.num_cols] if kind == _IMPROVED else None
            progress(solution, item(b"mip_primal_bound")[0], item(b"mip_dual_bound")[0])
        except Exception as error:  # which cannot pass through HiGHS
            errors.append(error)

    library.Highs_setCallback(handle, callback, None)
    for kind in (_IMPROVED, _MAY_INTERRUPT):
        library.Highs_startCallback(handle, kind)
    try:
        yield
    finally:
        for kind in (_IMPROVED, _MAY_INTERRUPT):
            library.Highs_stopCallback(handle, kind)
    if errors:
        raise errors[0]
