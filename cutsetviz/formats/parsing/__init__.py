"""What the formats share, from bytes to checked tables. Start at `draft.py`."""
