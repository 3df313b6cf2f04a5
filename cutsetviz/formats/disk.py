"""Reading and writing whole files, with errors that a user can act on."""

import contextlib
import secrets
from pathlib import Path

from cutsetviz.errors import CutsetvizError
from cutsetviz.formats.parsing.limits import MAX_BYTES


def read_bytes(path: Path) -> bytes:
    """The file's bytes, if it exists and is within the size limit."""
    try:
        if path.is_dir():
            raise IsADirectoryError
        with path.open("rb") as file:
            data = file.read(MAX_BYTES + 1)
    except FileNotFoundError:
        raise CutsetvizError(f"{path}: The file does not exist.") from None
    except (OSError, ValueError) as error:
        raise CutsetvizError(f"{path}: The file cannot be read: {_reason(error)}.") from None
    if len(data) > MAX_BYTES:
        raise CutsetvizError(f"{path}: The file is over the limit of {MAX_BYTES >> 20} MB.")
    return data


def write_atomically(path: Path, data: bytes) -> None:
    """Write all of `data`, or leave whatever is at `path` untouched."""
    # A rename is atomic only within one file system, so the scratch file is a neighbour.
    scratch = path.parent / f".{secrets.token_hex(8)}.part"
    try:
        scratch.write_bytes(data)
        scratch.replace(path)
    except FileNotFoundError:
        raise CutsetvizError(f"{path}: The folder '{path.parent}' does not exist.") from None
    except (OSError, ValueError) as error:
        raise CutsetvizError(f"{path}: The file cannot be written: {_reason(error)}.") from None
    finally:
        with contextlib.suppress(OSError, ValueError):
            scratch.unlink()


def make_folder(path: Path) -> None:
    try:
        path.mkdir(parents=True, exist_ok=True)
    except (OSError, ValueError) as error:
        raise CutsetvizError(f"{path}: The folder cannot be made: {_reason(error)}.") from None


def _reason(error: Exception) -> str:
    if isinstance(error, IsADirectoryError):
        return "it is a directory, not a file"
    return str(getattr(error, "strerror", None) or error).lower()
