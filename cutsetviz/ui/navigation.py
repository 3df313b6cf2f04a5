"""Where the user arrived, and sending them to another page."""

import streamlit as st

from cutsetviz.ui.mounting import mount


def note_arrival(path: str, may_be_first_visit: bool) -> None:
    """At every run. Only the session's first counts, unless the user leaves its page."""
    if "arrived_at" not in st.session_state:
        st.session_state.update(arrived_at=path, may_be_first_visit=may_be_first_visit)
    elif path != arrived_at():
        st.session_state.may_be_first_visit = False


def arrived_at() -> str:
    path: str = st.session_state.arrived_at
    return path


def is_first_visit() -> bool | None:
    """True once at most. None until the tab has said whether it holds work: draw nothing yet."""
    if not st.session_state.may_be_first_visit:
        return False
    is_new: bool | None = (st.session_state.get("arrival") or {}).get("is_new")
    if is_new is None:
        mount("arrival", None, on_is_new_change=lambda: None)
    else:
        st.session_state.may_be_first_visit = False
    return is_new


def go_to(path: str) -> None:
    """For a callback or an operation. The shell turns to that page before it draws any."""
    st.session_state.destination = path


def destination(here: str) -> str | None:
    """Where to turn from this page. Kept until arrival, as Streamlit may interrupt the turn."""
    if st.session_state.get("destination") == here:
        del st.session_state["destination"]
    path: str | None = st.session_state.get("destination")
    return path
