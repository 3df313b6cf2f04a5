"""Reading and writing files. Start at `files.py`, or at `opening.py` for projects."""
