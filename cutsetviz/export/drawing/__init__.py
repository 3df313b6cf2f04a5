"""From scenes to lists of shapes and labels. Start at `shapes.py`."""
