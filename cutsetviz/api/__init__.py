"""The public functions and their results. Start at `functions.py`.

Users reach them through `cutsetviz`; these modules' own names are internal.
"""
