"""The dialogs that open over a page. Start at `frame.py`."""
