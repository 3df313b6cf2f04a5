"""Many drawings of one size as a GIF, or as a PDF with one to a page.

Both borrow Matplotlib's settings a frame at a time, so other users' exports need not wait long.
"""

import io
import math
from collections.abc import Hashable, Iterable, Iterator

import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.backends.backend_pdf import PdfPages
from PIL import Image

from cutsetviz.export.drawing.footer import with_footer
from cutsetviz.export.drawing.geometry import Box
from cutsetviz.export.drawing.shapes import Drawing, Item, Label
from cutsetviz.export.files import ExportedFile, Preset
from cutsetviz.export.graph import ROLES
from cutsetviz.export.palette import WHITE, Palette, mix
from cutsetviz.export.writers.canvas import UNDATED, choose_fonts, own_settings
from cutsetviz.export.writers.painting import drawing_figure
from cutsetviz.figures.look import LOOK

_FRAME_MILLISECONDS = LOOK["frameMilliseconds"]
_SLIDE_MAGNIFICATION, _PAPER_MAGNIFICATION = 1280 / 1200, 1.5


def gif_file(drawings: Iterable[Drawing], preset: Preset) -> ExportedFile:
    notices: list[str] = []
    first, *rest = _images((with_footer(each, preset) for each in drawings), preset, notices)
    data = io.BytesIO()
    first.save(data, "GIF", save_all=True, append_images=rest, duration=_FRAME_MILLISECONDS, loop=0)
    return ExportedFile(data.getvalue(), _distinct(notices))


def pages_file(drawings: Iterable[Drawing], preset: Preset) -> ExportedFile:
    data, notices = io.BytesIO(), []
    pages = PdfPages(data, metadata=UNDATED["pdf"])
    for drawing in drawings:
        with own_settings():
            figure = drawing_figure(with_footer(drawing, preset), preset)
            notices += [*drawing.notices, *choose_fonts(figure, "pdf")]
            pages.savefig(figure)
    with own_settings():
        pages.close()
    return ExportedFile(data.getvalue(), _distinct(notices))


def _images(
    drawings: Iterable[Drawing], preset: Preset, notices: list[str]
) -> Iterator[Image.Image]:
    """Text is slow to paint, so each frame repaints only where it differs from the last."""
    scale = _SLIDE_MAGNIFICATION if preset.is_slide else _PAPER_MAGNIFICATION
    colours = _gif_colours(preset.palette)
    image: Image.Image | None = None
    before: dict[Hashable, Box] = {}
    for drawing in drawings:
        extents = [(item, _extent(item)) for item in drawing.items]
        now = {_identity(item): box for item, box in extents}
        changed = {now.get(each) or before[each] for each in now.keys() ^ before.keys()}
        items = [item for item, box in extents if any(map(box.grown(2).overlaps, changed))]
        with own_settings():
            figure = drawing_figure(drawing._replace(items=tuple(items)), preset)
            figure.set_dpi(72 / preset.points * scale)
            notices += [*drawing.notices, *choose_fonts(figure, "gif")]
            canvas = FigureCanvasAgg(figure)
            canvas.draw()
        painted = Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB")
        painted = painted.quantize(palette=colours, dither=Image.Dither.NONE)
        image = image.copy() if image else painted
        for box in changed:
            left, top, right, bottom = (
                math.floor(side * scale) for side in (box.left, box.top, box.right, box.bottom)
            )
            image.paste(painted.crop((left, top, right, bottom)), (left, top))
        before = now
        yield image


def _identity(item: Item) -> Hashable:
    if isinstance(item, Label):
        return item
    return np.asarray(item.path.vertices).tobytes(), *item[1:]


def _extent(item: Item) -> Box:
    if isinstance(item, Label):
        box = item.box.grown(0.4 * item.size)
    else:
        vertices = np.asarray(item.path.vertices)
        (left, top), (right, bottom) = vertices.min(axis=0), vertices.max(axis=0)
        box = Box.at(left, top, right - left, bottom - top).grown(item.width / 2 + 2)
    return item.clip.grown(2) if item.clip else box


def _gif_colours(palette: Palette) -> Image.Image:
    """One table for all frames, so that the file need store only what changes."""
    hues = [*palette[:8], *map(palette.role_ink, ROLES)]
    ramps = [(hue, WHITE, 16) for hue in hues]
    ramps += [(palette.ink, ground, 8) for ground in (palette.orange, palette.yellow)]
    colours = [mix(a, k / steps, b) for a, b, steps in ramps for k in range(steps + 1)]
    table = bytes.fromhex("".join(dict.fromkeys(each[1:] for each in [*colours, palette.wash])))
    image = Image.new("P", (1, 1))
    image.putpalette(table)
    return image


def _distinct(notices: Iterable[str]) -> tuple[str, ...]:
    """One of each kind: frames differ in details, such as how many names had room."""
    return tuple({notice[:24]: notice for notice in notices}.values())
