"""Exact inference, belief propagation and the search for possible states. Start at `exact.py`."""
