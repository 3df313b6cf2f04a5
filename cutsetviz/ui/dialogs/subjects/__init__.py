"""What can be exported from each page: its `PICTURES`, by the name that its Export button sends.

Start at `subject.py`. The functions import the exporters late, to keep Matplotlib out of start-up.
"""
