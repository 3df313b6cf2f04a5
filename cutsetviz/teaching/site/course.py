"""The Overview, the lessons and a set of exercises, as files that need no Python."""

import json
from collections.abc import Iterator, Sequence
from itertools import count
from pathlib import Path

from cutsetviz.export.views.recorded import Progress, Request
from cutsetviz.figures.notation import Scene
from cutsetviz.formats.sources.examples import opening_example
from cutsetviz.formats.stored.link import View
from cutsetviz.teaching.exercises.kinds import KINDS
from cutsetviz.teaching.lessons.lesson import SUFFIX, Lesson
from cutsetviz.teaching.site.exercises import SETS, record_exercise
from cutsetviz.teaching.site.folder import SIGNATURE, Folder
from cutsetviz.teaching.site.lessons import record_lesson
from cutsetviz.web.bundle import offline_script, styles
from cutsetviz.web.parcels import font, font_face, packed_json, packed_plotly
from cutsetviz.web.standalone import WITH_CHARTS, record_view

_INDEX = """\
<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
{signature}
<title>Cutset sampling</title>
<link rel="icon" href="data:,">
<style>{face}</style>
<link rel="stylesheet" href="{styles}">
</head>
<body>
<noscript>This course needs JavaScript.</noscript>
<script type="application/json" id="course">{course}</script>
<script src="{script}"></script>
</body>
</html>
"""


def write_course(
    lessons: Sequence[Lesson], path: Path, progress: Progress | None = None, sets: int = SETS
) -> list[str]:
    """Gives a warning for each claim of a lesson that its recorded run belies."""
    folder, warnings = Folder(path), []
    total, done = 1 + sum(len(lesson.steps) for lesson in lessons) + sets, count(1)

    def advance() -> None:
        if progress:
            progress(next(done) / total)

    def parcel(recording: Scene) -> Scene:
        addresses = {"recording": folder.add_parcel(packed_json(recording))}
        if recording["view"] in WITH_CHARTS:
            addresses["plotly"] = folder.add_parcel(packed_plotly())
        return addresses

    overview, _ = record_view("overview", Request(opening_example().project(), View()))
    course: Scene = {"overview": parcel(overview), "lessons": []}
    advance()
    for name, lesson in zip(_names(lessons), lessons, strict=True):
        steps = []
        for number, (words, recording, broken) in enumerate(record_lesson(lesson), 1):
            steps.append(words | parcel(recording))
            place = f"{lesson.filename}, step {number}"
            warnings += [f"{place}: The recorded run belies '{claim}'." for claim in broken]
            advance()
        entry = {"name": name, "title": lesson.title, "exercise": lesson.exercise, "steps": steps}
        course["lessons"].append(entry)
    exercises = []
    for number in range(1, sets + 1):
        exercises.append({kind: record_exercise(kind, number) for kind in KINDS})
        advance()
    note = "Every answer was checked beforehand."
    course["exercises"] = parcel({"view": "exercises", "note": note, "data": exercises})
    folder.write(_index(folder, course))
    return warnings


def _names(lessons: Sequence[Lesson]) -> Iterator[str]:
    """For addresses, which then outlast a new lesson or a new title."""
    taken: set[str] = set()
    for lesson in lessons:
        name = stem = lesson.filename.removesuffix(SUFFIX)
        copies = count(2)
        while name in taken:
            name = f"{stem}-{next(copies)}"
        taken.add(name)
        yield name


def _index(folder: Folder, course: Scene) -> str:
    face = font()
    return _INDEX.format(
        signature=SIGNATURE,
        face=font_face(folder.add(face, "woff2")) if face else "",
        styles=folder.add(styles("base", "app", "document", "course").encode(), "css"),
        script=folder.add(offline_script("course").encode(), "js"),
        # No text can then close the element or open a comment.
        course=json.dumps(course, separators=(",", ":")).replace("<", "\\u003c"),
    )
