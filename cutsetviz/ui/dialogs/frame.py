"""Opening and closing a dialog. One is open at a time."""

from collections.abc import Callable

import streamlit as st

from cutsetviz.ui.text import show_text
from cutsetviz.ui.workspace import Workspace


def opener(label: str, body: Callable[[Workspace], None]) -> None:
    """A button for a dialog, which stays open through reruns until it is done or dismissed."""
    st.button(label, on_click=open_dialog, args=(label, body))


def open_dialog(label: str, body: Callable[[Workspace], None]) -> None:
    st.session_state.dialog = (label, body)


def show_open_dialog(workspace: Workspace) -> None:
    if "dialog" in st.session_state:
        label, body = st.session_state.dialog
        st.dialog(label, width="medium", on_dismiss=_close)(body)(workspace)


def confirm(label: str, act: Callable[[], None], workspace: Workspace) -> None:
    if st.button(label, type="primary"):
        with st.spinner("Working…"), workspace.action():
            act()
        if workspace.problem:
            show_text(workspace.problem, "problem")
            workspace.dismiss()
        else:
            _close()
            st.rerun()


def _close() -> None:
    st.session_state.pop("dialog", None)
