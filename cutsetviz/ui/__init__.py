"""The Streamlit app. Start at `shell.py`, then `workspace.py`."""
