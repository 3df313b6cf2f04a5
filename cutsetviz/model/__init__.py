"""Networks, evidence and projects: validated, immutable values. Start at `network.py`."""
