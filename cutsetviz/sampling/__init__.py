"""Gibbs and cutset sampling, to be read beside the paper.

Start at `stepper.py`, which is Figure 3, and then read `plan.py` and `estimates.py`.
`kernel/` draws the same values fast, and a reader of the paper need not enter it.
"""
