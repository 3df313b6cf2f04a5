"""Graphs, elimination orders, cluster trees and cutsets. Start at `moral.py`."""
