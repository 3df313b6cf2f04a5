"""What `cutsetviz app` hands to Streamlit, with its settings. Start at `script.py`."""

OPENING_NETWORK_VARIABLE = "CUTSETVIZ_OPEN"
"""The environment variable by which the command tells the script what to open."""
