"""Each page recorded: its data, and the server's answer to whatever its controls can ask.

Start at `recorded.py`. `web/offline/` has a stand-in for each, which plays the recording.
"""
