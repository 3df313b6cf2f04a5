"""The experiments of section 4, rerun and set beside the paper's numbers. Start at `trial.py`."""
