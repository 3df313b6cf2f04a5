"""Work in the background, and how users share the server. Start at `job.py`."""
