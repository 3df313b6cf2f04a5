"""What users store, which every later version must open. Start at `project.py`."""
