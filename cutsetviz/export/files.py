"""What an export gives, and the presets that size it."""

from collections.abc import Callable, Mapping
from typing import Literal, NamedTuple

from cutsetviz.export.palette import COLOUR, GREYS, Palette

PresetName = Literal["slide", "paper", "greyscale"]

DEFAULT_SAMPLES = 2
"""An animation's second sample is the first to reuse messages from the one before."""
MAPPED_SAMPLES = 100
"""Enough for the visits on a map of tuples to begin to resemble its shading."""

FORMAT_NAMES = {
    "svg": "SVG",
    "pdf": "PDF",
    "png": "PNG",
    "tex": "TikZ",
    "dot": "DOT",
    "csv": "CSV",
    "gif": "GIF",
    "html": "HTML",
}
UNCAPTIONED = ("csv", "html")
"""The formats that have no place for a caption."""


class ExportedFile(NamedTuple):
    """`notices` tell the user what the file lacks, or how it differs from what was asked for."""

    data: bytes
    notices: tuple[str, ...] = ()


Picture = Mapping[str, Callable[[PresetName], ExportedFile]]
"""By extension, what makes that file in a preset."""


class Preset(NamedTuple):
    """Pictures are laid out in the screen's pixels, each of which prints as `points` points.

    A slide is filled. On paper a picture takes only as much of the height as it needs.
    """

    title: str
    width: float
    height: float
    points: float
    png_dpi: int
    is_grey: bool = False
    is_slide: bool = False

    @property
    def palette(self) -> Palette:
        return GREYS if self.is_grey else COLOUR


PRESETS: dict[PresetName, Preset] = {
    # 13⅓ by 7½ inches, or 1920 by 1080 pixels.
    "slide": Preset("Slide", 1200, 675, 0.8, 144, is_slide=True),
    # 3.4 inches wide, so that the screen's 14-pixel labels print at nearly 8 points.
    "paper": Preset("Paper column", 445, 440, 0.55, 450),
    # 6½ inches wide: the text of an A4 or Letter handout.
    "greyscale": Preset("Greyscale print", 780, 640, 0.6, 300, is_grey=True),
}
