"""`cutsetviz export course`: the lessons and the exercises as a static site."""

import os
import sys
from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from cutsetviz.cli.output import warn
from cutsetviz.cli.text import progress_bar
from cutsetviz.errors import CutsetvizError
from cutsetviz.export.views.recorded import Progress
from cutsetviz.figures.notation import plural
from cutsetviz.formats.sources.course_folder import COURSE_VARIABLE, check_course_folder
from cutsetviz.teaching.lessons.lesson import SUFFIX, Lesson, lesson_paths, read_lesson
from cutsetviz.teaching.site.course import write_course

_USED = ("command", "run", "figure", "network", "out", "preset")


def export_course(options: Namespace, out: Path) -> int:
    lessons = _lessons(options.network)
    warn(
        f"The course does not use --{name.replace('_', '-')}, so it was ignored."
        for name, value in vars(options).items()
        if name not in _USED and value is not None and value is not False and value != []
    )
    print(f"Recording {plural(len(lessons), 'lesson')} and the exercises.", flush=True)
    with progress_bar(sys.stderr) as progress:
        warnings = write_course(lessons, out, progress or _in_tenths())
    warn(warnings)
    print(f"Open {out / 'index.html'}, or copy the folder to a web server.", flush=True)
    return 0


def _in_tenths() -> Progress:
    """For a log, where no bar can be drawn."""
    told = {0}

    def tell(fraction: float) -> None:
        if (tenths := int(10 * fraction)) not in told:
            told.add(tenths)
            print(f"{10 * tenths}% done", flush=True)

    return tell


def _lessons(folder: str | None) -> list[Lesson]:
    """All are read first, so that a mistake in the last is not found minutes later."""
    if folder is not None and not Path(folder).is_dir():
        raise CutsetvizError(f"{folder}: There is no such folder.")
    if folder is not None and not any(Path(folder).rglob(f"[!.]*{SUFFIX}")):
        raise CutsetvizError(f"{folder}: The folder has no lesson. Their names end in {SUFFIX}.")
    with _as_course_folder(folder):
        check_course_folder()
        return [read_lesson(path) for path in lesson_paths()]


@contextmanager
def _as_course_folder(folder: str | None) -> Iterator[None]:
    """The lessons and their networks are then found as the app finds them."""
    before = os.environ.get(COURSE_VARIABLE)
    if folder is not None:
        os.environ[COURSE_VARIABLE] = str(Path(folder).resolve())
    try:
        yield
    finally:
        os.environ.pop(COURSE_VARIABLE, None)
        if before is not None:
            os.environ[COURSE_VARIABLE] = before
