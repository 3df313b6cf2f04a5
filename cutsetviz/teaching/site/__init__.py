"""The course as a static site. Start at `course.py`, whose files `web/site/` plays."""
