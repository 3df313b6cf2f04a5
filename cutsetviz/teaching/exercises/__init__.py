"""Exercises that the engine generates and checks. Start at `exercise.py`, then `kinds.py`."""
