"""`race` and `sweep`, their results, and a caller's own racers. Start at `functions.py`."""
