"""What each page's component is sent, for the app and for a recording alike.

Start at `cutsets.py`. A page of the app adds what belongs to its session.
"""
