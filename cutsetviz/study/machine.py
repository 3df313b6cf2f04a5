"""The hardware and the code that a timing belongs to."""

import hashlib
import platform
import re
from importlib.metadata import version
from pathlib import Path

from cutsetviz.inference.resources import usable_cores

_PACKAGE = Path(__file__).resolve().parents[1]
_MEASURED_CODE = ("model", "structure", "inference", "sampling", "experiments")
_MEASURING_CODE = ("benchmarks", "exact_by_parts", "paper", "records", "trial")


def machine_description() -> str:
    return (
        f"{_processor()}, {usable_cores()} cores, {platform.system()}, "
        f"Python {platform.python_version()}, NumPy {version('numpy')}, Numba {version('numba')}"
    )


def code_digest() -> str:
    """It changes with any source file that can change a measurement."""
    files = [path for name in _MEASURED_CODE for path in sorted((_PACKAGE / name).rglob("*.py"))]
    files += [_PACKAGE / "study" / f"{name}.py" for name in _MEASURING_CODE]
    return hashlib.sha256(b"".join(path.read_bytes() for path in files)).hexdigest()


def _processor() -> str:
    # On Linux, platform.processor() gives only the architecture.
    listing = Path("/proc/cpuinfo")
    named = listing.is_file() and re.search(r"model name\s*: (.+)", listing.read_text())
    return named[1] if named else platform.processor() or platform.machine()
