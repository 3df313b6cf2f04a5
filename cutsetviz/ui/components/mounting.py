"""Putting a component on the page."""

from collections.abc import Sequence
from functools import cache
from typing import Any

import streamlit as st

from cutsetviz.ui.components.bundle import script, styles


def mount(
    entry: str,
    data: object,
    sheets: Sequence[str] = (),
    key: str | None = None,
    isolated: bool = True,
    **callbacks: Any,
) -> None:
    """Show the module `entry`, which is called again, with its DOM intact, when `data` changes."""
    component = st.components.v2.component(
        f"cutsetviz_{entry}",
        js=script(entry),
        css=styles(*sheets, "presenter") if sheets else None,
        isolate_styles=isolated,
    )
    # In a list, because Streamlit would load pandas to look for tables in a dictionary.
    component(key=key or entry, data=[data], **callbacks)


def load_plotly() -> None:
    """Plotly.js from the Python package. Call it outside fragments, or each tick resends 5 MB."""
    with st.container(key="unseen_plotly"):
        st.components.v2.component("cutsetviz_plotly", js=_plotly_loader())(key="plotly")


@cache
def _plotly_loader() -> str:
    from plotly.offline import get_plotlyjs

    library = f"const module = {{ exports: {{}} }};\n{get_plotlyjs()}\n"
    return f"{library};window.cutsetvizPlotly = module.exports;\nexport default function () {{}}\n"
