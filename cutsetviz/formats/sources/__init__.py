"""Where networks come from: examples, benchmarks, a course folder. Start at `examples.py`."""
