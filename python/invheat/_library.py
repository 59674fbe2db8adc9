"""The shared library, with the types of invheat.h."""

import ctypes
from ctypes import POINTER, c_char_p, c_double, c_int, c_size_t, c_void_p
from functools import lru_cache
from pathlib import Path
from typing import Any

SONAME = "libinvheat.so.0"

Doubles = POINTER(c_double)
Model = ctypes.CFUNCTYPE(c_int, c_void_p, Doubles, Doubles)
Derivatives = ctypes.CFUNCTYPE(c_int, c_void_p, Doubles, Doubles, Doubles)

# The result, and then the arguments.
_SIGNATURES: dict[str, tuple[Any, ...]] = {
    "new": (c_void_p, Model, c_void_p, c_size_t, c_size_t, Doubles),
    "open": (c_void_p, c_char_p),
    "free": (None, c_void_p),
    "unknown": (c_int, c_void_p, c_char_p, c_size_t, c_double, c_char_p),
    "set": (c_int, c_void_p, c_char_p),
    "data": (c_int, c_void_p, c_char_p),
    "linear_in": (c_int, c_void_p, c_char_p),
    "times": (c_int, c_void_p, Doubles),
    "sensors": (c_int, c_void_p, POINTER(c_char_p)),
    "jacobian": (c_int, c_void_p, Derivatives),
    "solver": (c_int, c_void_p, c_char_p, c_char_p, c_double),
    "threads": (None, c_void_p, c_size_t),
    "run": (c_int, c_void_p),
    "stop": (None, c_void_p),
    "variable": (c_char_p, c_void_p, c_size_t),
    "derived": (c_char_p, c_void_p, c_size_t),
    "summary": (c_double, c_void_p, c_char_p, c_char_p),
    "draws": (Doubles, c_void_p, c_char_p, POINTER(c_size_t)),
    "chains": (c_size_t, c_void_p),
    "history_name": (c_char_p, c_void_p, c_size_t),
    "history": (Doubles, c_void_p, c_char_p, c_char_p, POINTER(c_size_t)),
    "input": (c_char_p, c_void_p, c_size_t),
    "budget": (c_double, c_void_p, c_char_p, c_char_p, c_char_p),
    "log_evidence": (c_double, c_void_p, Doubles),
    "warning": (c_char_p, c_void_p, c_size_t),
    "note": (c_char_p, c_void_p, c_size_t),
    "write": (c_int, c_void_p, c_char_p),
    "message": (c_char_p, c_void_p),
    "version": (c_char_p,),
}


@lru_cache(maxsize=None)
def library() -> ctypes.CDLL:
    """The copy that was installed beside this file, or else the one that the loader finds."""
    own = Path(__file__).with_name(SONAME)
    loaded = ctypes.CDLL(str(own) if own.exists() else SONAME)
    for name, (result, *arguments) in _SIGNATURES.items():
        function = getattr(loaded, "invheat_" + name)
        function.restype, function.argtypes = result, arguments
    return loaded


def text(raw: bytes) -> str:
    return raw.decode(errors="replace")
