"""The ways on that the paper's conclusion names. Start at `auto.py`, which joins them."""
