"""Sending the user to another page."""

import streamlit as st


def go_to(path: str) -> None:
    """For a callback or an operation. The shell turns to that page before it draws any."""
    st.session_state.destination = path


def take_destination() -> str | None:
    path: str | None = st.session_state.pop("destination", None)
    return path
