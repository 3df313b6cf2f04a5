"""The dialog behind every picture's Export button."""

import pkgutil
from collections.abc import Callable
from functools import cache, partial
from importlib import import_module
from typing import Any

import streamlit as st

from cutsetviz.errors import CutsetvizError
from cutsetviz.export.files import FORMAT_NAMES, PRESETS, UNCAPTIONED, PresetName
from cutsetviz.ui import bridge
from cutsetviz.ui.dialogs import frame, sources
from cutsetviz.ui.dialogs import subjects as subject_modules
from cutsetviz.ui.dialogs.subjects.archive import everything
from cutsetviz.ui.dialogs.subjects.captions import usual_caption
from cutsetviz.ui.dialogs.subjects.page import whole_page
from cutsetviz.ui.dialogs.subjects.subject import Pictures, Subject, Subjects
from cutsetviz.ui.jobs.errands import awaited_by_dialog
from cutsetviz.ui.text import show_text
from cutsetviz.ui.workspace import Workspace

_PAGE, _EVERYTHING = "Interactive page", "Everything"


@cache
def pictures() -> Pictures:
    """The `PICTURES` of every module in subjects/, so that a new one needs no entry here."""
    found: Pictures = {}
    for module in pkgutil.iter_modules(subject_modules.__path__, f"{subject_modules.__name__}."):
        offered = getattr(import_module(module.name), "PICTURES", {})
        if taken := found.keys() & offered.keys():
            raise ValueError(f"{module.name} offers {sorted(taken)}, as another module does.")
        found |= offered
    return found


def _export(
    workspace: Workspace, picture: str, page: str, view: dict[str, Any], **shown: Any
) -> None:
    # The work waits for the dialog: a slow operation is lost if a rerun overtakes it.
    @cache
    def subjects() -> Subjects:
        offered = pictures()[picture](workspace, **shown)
        for subject in offered.values():
            subject.caption = subject.caption or usual_caption(workspace, picture, shown)
        whole = whole_page(workspace, page, view, next(iter(offered.values())))
        return offered | {_PAGE: whole, _EVERYTHING: everything(workspace)}

    frame.open_dialog("Export", partial(_show, subjects))


def _show(make_subjects: Callable[[], Subjects], workspace: Workspace) -> None:
    stem = sources.file_stem(workspace.project)
    try:
        with awaited_by_dialog():
            subjects = make_subjects()
            with st.container(horizontal=True, vertical_alignment="center"):
                title = _choice("What", {title: title for title in subjects})
                presets = {name: each.title for name, each in PRESETS.items()}
                # A page fits its window.
                preset: PresetName = "slide" if title == _PAGE else _choice("Preset", presets)
            if title == _PAGE:
                show_text("This whole page as one file, which works offline in a browser.", "body")
            (_offer_archive if title == _EVERYTHING else _offer_file)(subjects[title], preset, stem)
    except CutsetvizError as error:
        show_text(str(error), "problem")


def _offer_archive(subject: Subject, preset: PresetName, stem: str) -> None:
    show_text(
        "A zip of all figures, their data, the project, and a script that reproduces the numbers. "
        "For a large network it can take a minute.",
        "body",
    )
    with st.container(horizontal=True, vertical_alignment="center"):
        button_place = st.container(width="content")
        caption = _caption(subject)
    file = subject.file((), "zip", preset, caption)
    with button_place:
        _offer("Download everything", file.data, f"{stem}.zip")


def _offer_file(subject: Subject, preset: PresetName, stem: str) -> None:
    row = st.container(horizontal=True, vertical_alignment="center")
    # The formats come first in the row, but are known only once the option is.
    format_place = row.container(width="content")
    with row:
        options = (subject.option(),) if subject.option else ()
    formats = {each: FORMAT_NAMES[each] for each in subject.picture(options)}
    with format_place:
        extension = _choice("Format", formats)
    preview_place = st.container(key="export_preview")
    with st.container(horizontal=True, vertical_alignment="center"):
        button_place = st.container(width="content")
        caption = _caption(subject, has_place=extension not in UNCAPTIONED)
    file = subject.file(options, extension, preset, caption)
    if subject.preview is None:
        preview = subject.file(options, "png", preset, caption)
    else:
        preview = file if extension == "gif" else subject.preview.file((), "png", preset, caption)
    preview_place.image(preview.data, width="stretch")
    with button_place:
        _offer(f"Download {formats[extension]}", file.data, f"{stem}-{subject.name}.{extension}")
    for notice in file.notices:
        show_text(notice, "notice")


def _caption(subject: Subject, has_place: bool = True) -> str:
    """The choice is kept for the next figure: those of one talk should look alike."""
    is_wanted = st.toggle(
        "Caption that names the network and the evidence",
        key="export_caption",
        persist_state="session",
        disabled=not has_place,
    )
    return (subject.caption or "") if is_wanted and has_place else ""


def _offer(label: str, data: bytes, filename: str) -> None:
    st.download_button(label, data, filename, type="primary", on_click="ignore")


def _choice(label: str, titles: dict[Any, str]) -> Any:
    first, *others = titles
    if not others:
        return first
    return st.segmented_control(
        label,
        titles,
        default=first,
        required=True,
        format_func=titles.__getitem__,
        label_visibility="collapsed",
    )


OPERATIONS: bridge.Operations = {"export": _export}
