"""From shapes and data to files. Start at `painting.py`."""
