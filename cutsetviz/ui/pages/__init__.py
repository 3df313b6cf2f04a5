"""One module for each page: `show` draws it, and `OPERATIONS` are what its component may ask.

Start at `cutsets.py`, which is the shortest.
"""
