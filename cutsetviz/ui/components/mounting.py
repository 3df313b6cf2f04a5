"""Putting a component on the page."""

from collections.abc import Callable
from functools import cache
from typing import Any

import streamlit as st

from cutsetviz.ui.components.bundle import script, styles


def mount(
    entry: str,
    data: object,
    sheets: tuple[str, ...] = (),
    key: str | None = None,
    **callbacks: Any,
) -> None:
    """Show the module `entry`, which is called again, with its DOM intact, when `data` changes."""
    # In a list, because Streamlit would load pandas to look for tables in a dictionary.
    _component(entry, sheets)(key=key or entry, data=[data], **callbacks)


def load_plotly() -> None:
    """Plotly.js from the Python package. Call it outside fragments, or each tick resends 5 MB."""
    with st.container(key="unseen_plotly"):
        _plotly_loader()(key="plotly")


@cache
def _component(entry: str, sheets: tuple[str, ...]) -> Callable[..., object]:
    css = styles(*sheets, "presenter") if sheets else None
    return st.components.v2.component(f"cutsetviz_{entry}", js=script(entry), css=css)


@cache
def _plotly_loader() -> Callable[..., object]:
    from plotly.offline import get_plotlyjs

    library = f"const module = {{ exports: {{}} }};\n{get_plotlyjs()}\n"
    loader = f"{library};window.cutsetvizPlotly = module.exports;\nexport default () => {{}};\n"
    return st.components.v2.component("cutsetviz_plotly", js=loader)
