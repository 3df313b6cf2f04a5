"""One module for each network format. Start at `detection.py`, which lists them."""
