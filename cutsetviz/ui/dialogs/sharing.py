"""Making a share link, and opening one."""

from functools import partial
from typing import Any
from urllib.parse import urlsplit

import segno
import streamlit as st

from cutsetviz.errors import TooLargeError
from cutsetviz.formats.opening import Opened
from cutsetviz.formats.stored.link import View, format_query, is_link, parse_query, parse_view
from cutsetviz.ui import bridge
from cutsetviz.ui.addresses import addresses, is_loopback
from cutsetviz.ui.dialogs import frame, sources
from cutsetviz.ui.text import show_text
from cutsetviz.ui.workspace import Workspace

# What a screen 720 pixels high leaves under the link.
_QR_PIXELS = 400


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
    link = f"{_for_others(address)}?{query}"
    with st.container(key="share_link"):
        st.code(link, language=None)
    if is_loopback(urlsplit(link).hostname or ""):
        show_text(
            "This address opens only on a computer that runs cutsetviz itself. "
            "To serve a class, start it with --host 0.0.0.0."
        )
    _show_qr_code(link)


def _for_others(address: str) -> str:
    """A lecturer may have typed `localhost`, which on a student's phone means the phone."""
    parts = urlsplit(address)
    students = [urlsplit(url) for url in addresses().for_students]
    # With another port, the browser has come through a tunnel or a proxy.
    if is_loopback(parts.hostname or "") and students and students[0].port == parts.port:
        return parts._replace(netloc=students[0].netloc).geturl()
    return address


def _show_qr_code(link: str) -> None:
    try:
        code = segno.make_qr(link, error="L")
    except segno.DataOverflowError:
        show_text("This link is too long for a QR code.")
        return
    # Whole pixels for each square, and black on white in the dark theme too, or cameras fail.
    squares, _ = code.symbol_size()
    image = code.png_data_uri(scale=_QR_PIXELS // int(squares), light="white")
    st.html(
        f'<label class="cutsetviz-qr"><img src="{image}" alt="The link as a QR code">'
        '<span><input type="checkbox"> Fill the screen</span></label>'
    )


OPERATIONS: bridge.Operations = {"share": _share}
