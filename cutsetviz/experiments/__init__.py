"""Measuring samplers against the exact answer. Start at `race.py`."""
