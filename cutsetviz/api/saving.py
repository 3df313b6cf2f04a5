"""`save`: a network, a view or a result as a file."""

import warnings
from os import PathLike
from pathlib import Path

from cutsetviz.api import pictures
from cutsetviz.api.network import layout_of
from cutsetviz.api.options import check_choice
from cutsetviz.api.progress import shown_progress
from cutsetviz.api.racing.outcomes import Outcome
from cutsetviz.api.views import View, replay
from cutsetviz.errors import CutsetvizError
from cutsetviz.export.caption import caption as caption_of
from cutsetviz.export.caption import experiment_caption
from cutsetviz.export.files import PRESETS, UNCAPTIONED, Picture, PresetName
from cutsetviz.export.pictures.common import captioned
from cutsetviz.formats.disk import write_atomically
from cutsetviz.formats.files import write_network
from cutsetviz.model.network import Network
from cutsetviz.model.project import Project

_OTHER_EXTENSIONS = {"tikz": "tex", "gv": "dot", "htm": "html"}
_GRAPH_FORMATS = ("svg", "pdf", "png", "tex", "dot")


def save(
    subject: Network | View | Outcome,
    path: str | PathLike[str],
    *,
    preset: PresetName = "slide",
    caption: bool = False,
    full_detail: bool = False,
) -> None:
    """Write a network, a view from `show`, or a result of `race` or `sweep`: whole or not at all.

    The extension is the format. A picture's `preset` is "slide", "paper" or "greyscale"; `caption`
    names the network and the evidence under it, and `full_detail` lets a graph's page grow until
    all its text has room. Whatever the file lacks is reported as a UserWarning.
    """
    if not isinstance(subject, Network | View | Outcome):
        raise CutsetvizError(
            "Save a network, a view from show(), or a result of race() or sweep(), not "
            f"{type(subject).__name__}. The path comes second."
        )
    if not isinstance(path, str | PathLike):
        raise CutsetvizError(f"'path' must be the name of a file, not {type(path).__name__}.")
    check_choice("preset", preset, PRESETS)
    out = Path(path)
    extension = out.suffix[1:].lower()
    extension = _OTHER_EXTENSIONS.get(extension, extension)
    if isinstance(subject, Network) and extension not in _GRAPH_FORMATS:
        notices = write_network(subject, out, layout_of(subject))
    else:
        with shown_progress(f"Saving {out.name}"):
            picture, words = _picture(subject, extension, full_detail)
            if extension not in picture:
                endings = ", ".join(f".{each}" for each in picture)
                raise CutsetvizError(f"{out}: The name must end in one of {endings}.")
            data, notices = captioned(picture, words if caption else "")[extension](preset)
        write_atomically(out, data)
        if caption and extension in UNCAPTIONED:
            notices += (f"A .{extension} file has no place for a caption.",)
    for notice in notices:
        warnings.warn(notice, stacklevel=2)


def _picture(
    subject: Network | View | Outcome, extension: str, is_whole: bool
) -> tuple[Picture, str]:
    """With its caption."""
    if isinstance(subject, Network):
        words = caption_of(Project(subject))
        return pictures.bare_picture(subject, layout_of(subject), is_whole), words
    view = replay(subject) if isinstance(subject, Outcome) else subject
    page: Picture = {"html": lambda _: view._page}
    if extension == "html":
        return page, ""
    if view._contest:
        return {**view._contest.picture(), **page}, experiment_caption(view._project)
    still, words = pictures.of_view(view._project, view.name, view._standing, is_whole)
    return {**still, **page}, words
