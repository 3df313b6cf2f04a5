"""Putting a component on the page."""

from collections.abc import Callable
from functools import cache, partial
from typing import Any

import streamlit as st

from cutsetviz.web.bundle import SHEETS, script, styles


def mount(entry: str, data: object, key: str | None = None, **callbacks: Any) -> None:
    """Show the module `entry`, which is called again, with its DOM intact, when `data` changes."""
    # In a list, because Streamlit would load pandas to look for tables in a dictionary.
    _component(entry)(key=key or entry, data=[data], **callbacks)


def load_plotly() -> None:
    """Plotly.js from the Python package, until the tab says that it has it. Not in a fragment.

    Even when it does not resend them, Streamlit goes through the 5 MB at every run.
    """
    with st.container(key="unseen_plotly"):
        if not st.session_state.get("has_plotly"):
            note = partial(st.session_state.update, has_plotly=True)
            _plotly_loader()(key="plotly", on_loaded_change=note)


@cache
def _component(entry: str) -> Callable[..., object]:
    css = styles(*SHEETS[entry], "presenter") if entry in SHEETS else None
    return st.components.v2.component(f"cutsetviz_{entry}", js=script(entry), css=css)


@cache
def _plotly_loader() -> Callable[..., object]:
    try:
        from plotly.offline import get_plotlyjs

        bundle = get_plotlyjs()
    except (ImportError, OSError):
        bundle = ""
    # If this leaves no library behind, chart_view.js says so in each chart's place.
    loader = f"""const module = {{ exports: {{}} }};
try {{
{bundle}
}} catch (error) {{
  console.warn(error);
}}
window.cutsetvizPlotly ??= module.exports;
export default ({{ setStateValue }}) => {{ setStateValue("loaded", true); }};
"""
    return st.components.v2.component("cutsetviz_plotly", js=loader)
