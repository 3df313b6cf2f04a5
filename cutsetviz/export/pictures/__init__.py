"""Each picture of the app with the files that it can become, for the dialog and the command.

Start at `graphs.py`.
"""
