"""What all pictures share.

`warning(picture, texts)` and `captioned(picture, text)` print wrapped lines under any drawing,
chart or animation, and in the label of a DOT file. `noting` tells only the user who exports.
"""

from collections.abc import Callable, Sequence
from functools import cache, partial

from cutsetviz.export.drawing.footer import Footer, adding, room_above_footer
from cutsetviz.export.drawing.shapes import Drawing
from cutsetviz.export.files import PRESETS, ExportedFile, Picture, Preset, PresetName
from cutsetviz.export.writers.painting import drawing_file
from cutsetviz.export.writers.tikz import tikz_file


def drawn(draw: Callable[[Preset], Drawing]) -> Picture:
    draw = cache(draw)

    def make(extension: str, name: PresetName) -> ExportedFile:
        preset = PRESETS[name]
        drawing = draw(room_above_footer(preset))
        if extension == "tex":
            return tikz_file(drawing, preset)
        return drawing_file(drawing, extension, preset)

    return {each: partial(make, each) for each in ("svg", "pdf", "png", "tex")}


def warning(picture: Picture, texts: Sequence[str]) -> Picture:
    """Each text is printed after "Warning:", and is a notice too, since a CSV file has no place."""
    return noting(_footed(picture, Footer(warnings=tuple(texts))), texts)


def captioned(picture: Picture, text: str) -> Picture:
    return _footed(picture, Footer(captions=(text,))) if text else picture


def _footed(picture: Picture, footer: Footer) -> Picture:
    def make(extension: str, name: PresetName) -> ExportedFile:
        with adding(footer):
            return picture[extension](name)

    return {each: partial(make, each) for each in picture}


def noting(picture: Picture, notices: Sequence[str]) -> Picture:
    def make(extension: str, name: PresetName) -> ExportedFile:
        data, own = picture[extension](name)
        return ExportedFile(data, (*notices, *own))

    return {each: partial(make, each) for each in picture}
