"""Making and saving Matplotlib figures from any thread, whatever the user's own settings."""

import io
import logging
import math
import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import matplotlib.style
from matplotlib.figure import Figure
from matplotlib.text import Text

from cutsetviz.checkpoints import checkpoint, holding
from cutsetviz.export.drawing.fonts import FAMILY, families_for, printable
from cutsetviz.export.files import ExportedFile, Preset

_SETTINGS: dict[str, Any] = {
    "font.family": FAMILY,
    "text.parse_math": False,
    "text.hinting": "no_hinting",
    "svg.fonttype": "none",
    "svg.hashsalt": "cutsetviz",
    "pdf.fonttype": 42,
}
# Without dates, the same picture gives the same bytes.
UNDATED: dict[str, dict[str, Any]] = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}
_MOST_PIXELS = 24e6
_LOCK = threading.RLock()


@contextmanager
def own_settings() -> Iterator[None]:
    """Matplotlib reads some settings only from globals, so one thread at a time borrows them."""
    checkpoint()
    font_log = logging.getLogger("matplotlib.font_manager")
    with (
        holding(_LOCK),
        matplotlib.style.context(["default", _SETTINGS]),
        warnings.catch_warnings(),
    ):
        # Missing glyphs become a notice, and a fallback font need not have a bold face.
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        level = font_log.level
        font_log.setLevel(logging.ERROR)
        try:
            yield
        finally:
            font_log.setLevel(level)


def new_figure(width: float, height: float, preset: Preset) -> Figure:
    """The size is in the screen's pixels."""
    return Figure((width * preset.points / 72, height * preset.points / 72))


def choose_fonts(figure: Figure, extension: str) -> tuple[str, ...]:
    """Give every text a font that has its characters, with a notice if there is none."""
    texts = figure.findobj(Text)
    for text in texts:
        text.set_text(printable(text.get_text()))
    families, missing = families_for(text.get_text() for text in texts)
    # An SVG file is drawn with its viewer's fonts, which may not include ours.
    families += ["sans-serif"] * (extension == "svg")
    for text in texts:
        text.set_fontfamily(families)
    if not missing:
        return ()
    listed = " ".join(missing[:12]) + " …" * (len(missing) > 12)
    outcome = (
        "The SVG file keeps them as text, for a viewer that has one."
        if extension == "svg"
        else "They are drawn as boxes. Install a font that has them, or export SVG."
    )
    return (f"No font on this computer has these characters: {listed}. {outcome}",)


def figure_file(figure: Figure, extension: str, preset: Preset) -> ExportedFile:
    """Call it within `own_settings`."""
    notices = choose_fonts(figure, extension)
    dpi = min(preset.png_dpi, math.sqrt(_MOST_PIXELS / math.prod(figure.get_size_inches())))
    data = io.BytesIO()
    figure.savefig(data, format=extension, dpi=dpi, metadata=UNDATED.get(extension))
    return ExportedFile(data.getvalue(), notices)
