"""The folder of networks that a lecturer hands out, named by CUTSETVIZ_NETWORKS."""

import os
from pathlib import Path

from cutsetviz.errors import CutsetvizError
from cutsetviz.formats.networks.detection import NETWORK_EXTENSIONS, split_filename
from cutsetviz.formats.parsing.problems import encodable

COURSE_VARIABLE = "CUTSETVIZ_NETWORKS"


def check_course_folder() -> None:
    """Raise CutsetvizError if the variable is set, but not to a folder that can be listed."""
    if (folder := configured_folder(COURSE_VARIABLE)) is None:
        return
    try:
        os.scandir(folder).close()
    except OSError as error:
        causes = {FileNotFoundError: "does not exist", NotADirectoryError: "is not a folder"}
        cause = causes.get(type(error), "cannot be read")
        raise CutsetvizError(
            f"{COURSE_VARIABLE} names '{encodable(str(folder))}', which {cause}. "
            "Set it to the folder of your course's networks, or unset it."
        ) from None


def course_files(folder: Path | None = None) -> dict[str, Path]:
    """The network files in the course folder, or in `folder`, by their relative paths, sorted.

    Subfolders count; hidden files and links to folders do not. A missing folder has no files.
    """
    root = folder or configured_folder(COURSE_VARIABLE)
    if root is None:
        return {}
    found = {}
    for directory, subfolders, filenames in os.walk(root):
        subfolders[:] = [name for name in subfolders if not name.startswith(".")]
        for path in (Path(directory, name) for name in filenames if _is_network(name)):
            if os.path.isfile(path):
                found[encodable(path.relative_to(root).as_posix())] = path
    return {label: found[label] for label in sorted(found, key=lambda s: (s.casefold(), s))}


def configured_folder(variable: str) -> Path | None:
    """The folder that an environment variable names, if it is set."""
    value = os.environ.get(variable, "").strip()
    return Path(os.path.expanduser(value)) if value else None


def _is_network(filename: str) -> bool:
    return not filename.startswith(".") and split_filename(filename)[1] in NETWORK_EXTENSIONS
