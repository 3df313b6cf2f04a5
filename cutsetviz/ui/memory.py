"""Handing memory back to the system."""

import ctypes
from contextlib import suppress


def release_memory() -> None:
    """glibc keeps freed memory unless it is asked."""
    with suppress(OSError, AttributeError):
        ctypes.CDLL("libc.so.6").malloc_trim(0)
