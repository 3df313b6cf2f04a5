"""The three pictures of the Why page. Start at `question.py`, and then `spread.py`."""
