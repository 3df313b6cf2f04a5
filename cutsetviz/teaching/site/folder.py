"""The site's files. Each is named by its content, so that what is shared is stored once."""

import hashlib
import re
from pathlib import Path

from cutsetviz.errors import CutsetvizError
from cutsetviz.formats.disk import make_folder, read_bytes, write_atomically

SIGNATURE = '<meta name="generator" content="cutsetviz">'

_INDEX, _FILES = "index.html", "cutsetviz-files"
_OURS = re.compile(r"[0-9a-f]{16}\.(js|css|woff2)")


class Folder:
    """Nothing is written until all is there, so a build that fails leaves the last one whole."""

    def __init__(self, path: Path) -> None:
        self._path, self._files = path, dict[str, bytes]()
        if path.exists() and not path.is_dir():
            raise CutsetvizError(f"{path}: This is a file, and a site needs a folder.")
        if not path.parent.is_dir():
            raise CutsetvizError(f"{path}: The folder '{path.parent}' does not exist.")
        if (path / _INDEX).exists() and SIGNATURE.encode() not in read_bytes(path / _INDEX):
            raise CutsetvizError(
                f"{path / _INDEX}: This page is not from cutsetviz, and would be lost. "
                "Choose another folder."
            )

    def add(self, data: bytes, extension: str) -> str:
        """Gives the file's address from the first page."""
        name = f"{hashlib.sha256(data).hexdigest()[:16]}.{extension}"
        self._files[name] = data
        return f"{_FILES}/{name}"

    def add_parcel(self, letters: str) -> str:
        """As a script, since a page that is opened from disk can fetch nothing else."""
        return self.add(f'document.currentScript.parcel = "{letters}";\n'.encode(), "js")

    def write(self, index: str) -> None:
        make_folder(self._path / _FILES)
        for name, data in self._files.items():
            write_atomically(self._path / _FILES / name, data)
        write_atomically(self._path / _INDEX, index.encode())
        for old in (self._path / _FILES).iterdir():
            if _OURS.fullmatch(old.name) and old.name not in self._files:
                old.unlink()
