"""Run with `streamlit run app.py`. It starts the same server as `cutsetviz app`."""

import runpy

import streamlit as st

from cutsetviz.ui.entry.front_page import MIDDLEWARE
from cutsetviz.ui.launch import SCRIPT, lifespan

if __name__ == "__main__":  # run as a page, as Streamlit's AppTest does
    runpy.run_path(str(SCRIPT), run_name="__main__")
else:
    app = st.App(SCRIPT, lifespan=lifespan, middleware=MIDDLEWARE)
