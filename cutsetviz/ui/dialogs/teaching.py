"""What a lecturer needs to know, behind the Overview's "Teach with it"."""

from html import escape

import streamlit as st

from cutsetviz.figures.notation import plural
from cutsetviz.formats.sources.course_folder import COURSE_VARIABLE, course_files
from cutsetviz.teaching.lecture import STOPS
from cutsetviz.ui import bridge
from cutsetviz.ui.dialogs import frame
from cutsetviz.ui.workspace import Workspace

_TOOLS = {
    "Present": "At the top right. Only the picture and its main control stay, in large type.",
    "Share": "Beside it. One link reopens the page with the same network, evidence and step.",
    "Export": "The arrow at a picture's corner. SVG, PDF, PNG or TikZ, for a slide or a handout.",
}


def _show(workspace: Workspace) -> None:
    count = len(course_files())
    course = (
        f"Start the app with {COURSE_VARIABLE} set to a folder, and its networks join every "
        "student's list."
    )
    tools = _TOOLS | {
        "Course folder": course + f" It has {plural(count, 'network')}." * bool(count)
    }
    rows = "".join(f"<dt>{name}</dt><dd>{escape(text)}</dd>" for name, text in tools.items())
    stops = "".join(
        f'<li><a href="./{escape(stop.link())}" target="_blank">{escape(stop.title)}</a>'
        f"{escape(stop.point)}</li>"
        for stop in STOPS
    )
    st.html(
        f'<div class="cutsetviz-teaching"><dl>{rows}</dl>'
        f"<p><b>A 20-minute lecture.</b> Each stop opens in a new tab.</p><ol>{stops}</ol></div>"
    )


def _teach(workspace: Workspace) -> None:
    frame.open_dialog("Teach with it", _show)


OPERATIONS: bridge.Operations = {"teach": _teach}
