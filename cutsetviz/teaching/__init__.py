"""Lessons and exercises. Start at `lessons/lesson.py` or `exercises/exercise.py`."""
