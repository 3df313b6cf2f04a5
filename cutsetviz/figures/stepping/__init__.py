"""What the Step page tells besides a chain's own events. Start at `modes.py`."""
