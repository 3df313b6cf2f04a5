"""How every compiled function is built. Importing this loads Numba, so import it late."""

import hashlib
from collections.abc import Callable
from pathlib import Path
from types import ModuleType
from typing import TypeVar, cast

from numba import njit
from numba.extending import register_jitable

_Function = TypeVar("_Function", bound=Callable[..., object])


def _knows_option(name: str) -> bool:
    """Asked without compiling anything, which would slow every start."""
    try:
        from numba.core.cpu import CPUTargetOptions
    except ImportError:
        return False
    return hasattr(CPUTargetOptions, name)


# Nothing compiled allocates, and counting references would cost more than the arithmetic. The
# option is private to Numba. Without it the kernels are slower, and give the same numbers.
_WITHOUT_COUNTING = {"_nrt": False} if _knows_option("_nrt") else {}


def inlined(function: _Function) -> _Function:
    """Let compiled code call this function, which Python can still call too."""
    options = {"forceinline": True, "error_model": "numpy", **_WITHOUT_COUNTING}
    return cast(_Function, register_jitable(**options)(function))


def compiled(function: _Function, signature: object) -> _Function:
    """Compile the function now, or load it from the cache. It runs without Python's lock."""
    options = {"nogil": True, "error_model": "numpy", **_WITHOUT_COUNTING}
    try:
        return cast(_Function, njit(signature, cache=True, **options)(function))
    except (RuntimeError, OSError):  # no folder for the cache can be written
        return cast(_Function, njit(signature, **options)(function))


def source_version(*modules: ModuleType) -> int:
    """A number that changes with these modules, for a compiled function to close over.

    Numba's cache watches only the function's own file, but its key covers the closure.
    """
    sources = b"".join(Path(str(module.__file__)).read_bytes() for module in modules)
    return int.from_bytes(hashlib.sha256(sources).digest()[:4])
