"""What one sample of a chain is worth: its spread, the chain's memory, and its time.

Start at `factors.py`. Every chain here has the default options, without the memo.
"""
