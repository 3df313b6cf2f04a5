"""Getting a benchmark network: from the course folder, from the cache, or by download."""

import hashlib
import http.client
import os
import ssl
import sys
import urllib.error
import urllib.request
from pathlib import Path

import certifi

from cutsetviz.errors import CutsetvizError
from cutsetviz.formats.disk import make_folder, read_bytes, write_atomically
from cutsetviz.formats.files import NetworkFile, read_network
from cutsetviz.formats.parsing.limits import MAX_BYTES
from cutsetviz.formats.sources.catalogue_entries import CATALOGUE, CatalogueEntry
from cutsetviz.formats.sources.course_folder import COURSE_VARIABLE, configured_folder, course_files

__all__ = ["CATALOGUE", "CatalogueEntry", "fetch", "load_entry", "local_copy"]

_CACHE_VARIABLE = "CUTSETVIZ_CACHE"
_TIMEOUT_SECONDS = 15


def local_copy(entry: CatalogueEntry, folder: Path | None = None) -> Path | None:
    """An intact copy in the course folder (or `folder`) or the cache. It never downloads."""
    handed_out = [path for path in course_files(folder).values() if path.name == entry.filename]
    for path in (*handed_out, _cache_folder() / entry.filename):
        try:
            if _is_intact(read_bytes(path), entry):
                return path
        except CutsetvizError:
            continue
    return None


def fetch(entry: CatalogueEntry) -> Path:
    """A local copy, downloaded into the cache if there is none. Call it only on request."""
    if (path := local_copy(entry)) is not None:
        return path
    data = _download(entry)
    if not _is_intact(data, entry):
        raise _unavailable(entry, "what arrived has the wrong sha256 checksum")
    path = _cache_folder() / entry.filename
    try:
        make_folder(path.parent)
        write_atomically(path, data)
    except CutsetvizError as error:
        raise CutsetvizError(f"{error} Set {_CACHE_VARIABLE} to a writable folder.") from None
    return path


def load_entry(entry: CatalogueEntry) -> NetworkFile:
    """The network, downloaded if need be."""
    return read_network(fetch(entry))


def _download(entry: CatalogueEntry) -> bytes:
    try:
        trust = _trusted_authorities()
        with urllib.request.urlopen(entry.url, timeout=_TIMEOUT_SECONDS, context=trust) as response:
            return bytes(response.read(MAX_BYTES))
    except urllib.error.HTTPError as error:
        error.close()
        raise _unavailable(entry, f"the server answered with error {error.code}") from None
    except (OSError, http.client.HTTPException) as error:
        reason = getattr(error, "reason", error)
        raise _unavailable(entry, f"the connection failed ({reason})") from None


def _trusted_authorities() -> ssl.SSLContext:
    """The system's, for a campus proxy, and certifi's: python.org's macOS Python has no others."""
    context = ssl.create_default_context()
    context.load_verify_locations(certifi.where())
    return context


def _unavailable(entry: CatalogueEntry, cause: str) -> CutsetvizError:
    return CutsetvizError(
        f"{entry.title} could not be downloaded: {cause}. On a computer that is online, save "
        f"{entry.url} without unpacking it. Then put it in {_cache_folder()} or in the folder "
        f"that {COURSE_VARIABLE} names, or open it like any other file."
    )


def _is_intact(data: bytes, entry: CatalogueEntry) -> bool:
    return hashlib.sha256(data).hexdigest() == entry.sha256


def _cache_folder() -> Path:
    if chosen := configured_folder(_CACHE_VARIABLE):
        return chosen
    variable, usual = {
        "win32": ("LOCALAPPDATA", "~/AppData/Local"),
        "darwin": ("XDG_CACHE_HOME", "~/Library/Caches"),
    }.get(sys.platform, ("XDG_CACHE_HOME", "~/.cache"))
    return (configured_folder(variable) or Path(os.path.expanduser(usual))) / "cutsetviz"
