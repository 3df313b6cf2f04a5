"""What all pictures share."""

from collections.abc import Callable, Sequence
from functools import cache, partial

from cutsetviz.export.drawing.shapes import Drawing
from cutsetviz.export.files import PRESETS, ExportedFile, Picture, Preset, PresetName
from cutsetviz.export.writers.painting import drawing_file
from cutsetviz.export.writers.tikz import tikz_file


def drawn(draw: Callable[[Preset], Drawing]) -> Picture:
    draw = cache(draw)

    def make(extension: str, name: PresetName) -> ExportedFile:
        preset = PRESETS[name]
        if extension == "tex":
            return tikz_file(draw(preset), preset)
        return drawing_file(draw(preset), extension, preset)

    return {each: partial(make, each) for each in ("svg", "pdf", "png", "tex")}


def noting(picture: Picture, notices: Sequence[str]) -> Picture:
    def make(extension: str, name: PresetName) -> ExportedFile:
        data, own = picture[extension](name)
        return ExportedFile(data, (*notices, *own))

    return {each: partial(make, each) for each in picture}
