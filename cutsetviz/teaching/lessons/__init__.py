"""Guided tours of the live views, written as data files. Start at `lesson.py`.

`course/` holds the bundled lessons.
"""
