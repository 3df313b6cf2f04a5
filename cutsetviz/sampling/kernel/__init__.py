"""All that makes sampling fast. Start at `chains.py`; docs/engine.md explains the design.

A plan becomes a circuit, a schedule and then a program, which `interpreter.py` runs.
"""
