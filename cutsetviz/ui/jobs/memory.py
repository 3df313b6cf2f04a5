"""Keeping garbage collection out of the users' way, and handing memory back when they leave."""

import ctypes
import gc
import threading
from contextlib import suppress

# By default Python collects after every 700 new objects, and soon goes through all the old ones.
_OBJECTS_BETWEEN_COLLECTIONS = 50_000
# Time for a leaver's jobs to stop, and for the rest of a class to follow.
_TIDYING_DELAY_SECONDS = 5
_M_ARENA_MAX = -8

_lock = threading.Lock()
_tidying: threading.Timer | None = None


def prepare_memory() -> None:
    """Before any thread starts."""
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    # glibc would give threads heaps of their own, whose free ends it does not hand back.
    _ask_glibc("mallopt", _M_ARENA_MAX, 1)


def keep_for_good() -> None:
    """Spare what is loaded from later collections, each of which would stall every page."""
    gc.collect()
    gc.freeze()


def tidy_soon() -> None:
    global _tidying
    with _lock:
        if _tidying:
            _tidying.cancel()
        _tidying = threading.Timer(_TIDYING_DELAY_SECONDS, _tidy)
        _tidying.daemon = True
        _tidying.start()


def _tidy() -> None:
    gc.collect()
    _ask_glibc("malloc_trim", 0)


def _ask_glibc(function: str, *arguments: int) -> None:
    with suppress(OSError, AttributeError):  # other systems do without
        getattr(ctypes.CDLL("libc.so.6"), function)(*arguments)
