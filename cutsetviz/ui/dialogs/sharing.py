"""Making a share link, and opening one."""

from functools import partial
from typing import Any

import streamlit as st

from cutsetviz.errors import TooLargeError
from cutsetviz.formats.opening import Opened
from cutsetviz.formats.stored.link import View, format_query, is_link, parse_query, parse_view
from cutsetviz.ui import bridge
from cutsetviz.ui.dialogs import frame, sources
from cutsetviz.ui.text import show_text
from cutsetviz.ui.workspace import Workspace


def open_link(workspace: Workspace) -> None:
    """Open the link in the address bar, if there is one, and take it out of there.

    Left in, it would replace the user's later work at every refresh.
    """
    query = st.query_params.to_dict()
    if is_link(query):
        st.query_params.clear()
        with workspace.action():
            project, view = parse_query(query)
            workspace.open(Opened(project))
            workspace.show(view)


def _share(workspace: Workspace, address: str, view: dict[str, Any]) -> None:
    frame.open_dialog("Share", partial(_show_link, address, parse_view(view)))


def _show_link(address: str, view: View, workspace: Workspace) -> None:
    try:
        query = format_query(workspace.project, view)
    except TooLargeError as error:
        show_text(str(error), "body")
        sources.offer_project(workspace.project)
        return
    show_text(
        "This link opens the same page with the same network, evidence, cutset, settings, seed "
        "and step or exercise. All of it is in the link; nothing is stored on the server.",
        "body",
    )
    st.code(f"{address}?{query}", language=None)
    show_text("Point at the link to copy it. It works wherever its address reaches cutsetviz.")


OPERATIONS: bridge.Operations = {"share": _share}
