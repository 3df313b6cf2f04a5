"""A set of exercises as a PDF worksheet, or as its answer key."""

from collections.abc import Iterable, Iterator, Sequence

from cutsetviz.export.drawing.shapes import Drawing, Item, Label, placed, wrapped
from cutsetviz.export.files import PRESETS, ExportedFile
from cutsetviz.export.writers.animation import pages_file
from cutsetviz.model.project import Project
from cutsetviz.teaching.exercises.exercise import Exercise, UnsuitableError
from cutsetviz.teaching.exercises.kinds import KINDS, make_exercise
from cutsetviz.teaching.exercises.printed_pictures import printed_pictures

_PRESET = PRESETS["greyscale"]
_PAGE_WIDTH, _PAGE_HEIGHT = 992, 1403  # A4
# The margins leave room for Letter paper too.
_MARGIN = 70
_WIDTH, _HEIGHT = _PAGE_WIDTH - 2 * _MARGIN, _PAGE_HEIGHT - 2 * _MARGIN
_FONT, _LEADING, _GAP = 17, 1.3, 22


def worksheet_file(seed: int, project: Project | None, is_key: bool) -> ExportedFile:
    """One exercise of each kind. Where the project's network does not suit, one is generated."""
    heading = f"Cutset sampling: {'answers to' if is_key else 'exercises,'} set {seed}"
    name_line = [] if is_key else [_text("Name: " + "_" * 40)]
    blocks = [_stacked([_text(heading, 26, bold=True), *name_line])]
    replaced: dict[str, list[str]] = {}
    for number, kind in enumerate(KINDS, start=1):
        try:
            exercise = make_exercise(kind, seed, project)
        except UnsuitableError as error:
            exercise = make_exercise(kind, seed)
            replaced.setdefault(str(error), []).append(str(number))
        blocks.append(_block(number, exercise, is_key))
    notices = (
        f"Your network does not suit exercise {', '.join(numbers)}. {reason} A generated network "
        "takes its place."
        for reason, numbers in replaced.items()
    )
    data, own = pages_file(_pages(blocks), _PRESET)
    return ExportedFile(data, (*notices, *own))


def _block(number: int, exercise: Exercise, is_key: bool) -> Drawing:
    opening = [_text(f"{number}. {exercise.title}", 20, bold=True), _text(exercise.question)]
    if is_key:
        _, text, picture, working = exercise.solution()
        closing = [_text(text, bold=True), *map(_text, working)]
    else:
        picture, closing = exercise.picture, [_text("Answer: " + "_" * 60)]
        opening.append(_text(exercise.reminder, 15))
    pictures = printed_pictures(exercise, picture, _WIDTH, _PRESET.palette)
    return _stacked([*opening, pictures, *closing])


def _text(text: str, size: float = _FONT, bold: bool = False) -> Drawing:
    lines, step = wrapped(text, size, _WIDTH, bold), _LEADING * size
    labels = (
        Label(0, (k + 0.5) * step, line, size, bold=bold, anchor="left").within(_WIDTH)
        for k, line in enumerate(lines)
    )
    return Drawing(_WIDTH, len(lines) * step + 4, tuple(labels))


def _stacked(parts: Iterable[Drawing], gap: float = 0) -> Drawing:
    items: list[Item] = []
    notices: list[str] = []
    height = 0.0
    for part in parts:
        items += placed(part.items, 0, height)
        notices += part.notices
        height += part.height + gap
    return Drawing(_WIDTH, height, tuple(items), tuple(notices))


def _pages(blocks: Sequence[Drawing]) -> Iterator[Drawing]:
    """No exercise is split over two pages."""
    pages: list[list[Drawing]] = [[]]
    for block in blocks:
        if pages[-1] and sum(each.height + _GAP for each in pages[-1]) + block.height > _HEIGHT:
            pages.append([])
        pages[-1].append(block)
    for page in pages:
        content = _stacked(page, _GAP)
        items = tuple(placed(content.items, _MARGIN, _MARGIN))
        yield Drawing(_PAGE_WIDTH, _PAGE_HEIGHT, items, content.notices)
