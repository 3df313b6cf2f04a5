"""The lines under a figure: its warnings, and its caption.

They belong to the export and not to the picture, so they travel beside the call and not through
it: every writer reads `current_footer`, and no picture's own code need know of them.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import NamedTuple

from cutsetviz.export.drawing.geometry import Box
from cutsetviz.export.drawing.shapes import Drawing, Item, Label, wrapped
from cutsetviz.export.files import Preset
from cutsetviz.export.palette import mix

_LEADING = 1.3


class Footer(NamedTuple):
    warnings: tuple[str, ...] = ()
    captions: tuple[str, ...] = ()

    @property
    def paragraphs(self) -> list[tuple[str, bool]]:
        """Each with whether it is a warning. The word says so where colour cannot."""
        return [
            *((f"Warning: {text}", True) for text in self.warnings),
            *((text, False) for text in self.captions),
        ]


_NOTHING = Footer()
_footer = ContextVar("footer", default=_NOTHING)


def current_footer() -> Footer:
    return _footer.get()


@contextmanager
def adding(more: Footer) -> Iterator[None]:
    warnings, captions = current_footer()
    token = _footer.set(Footer((*warnings, *more.warnings), (*captions, *more.captions)))
    try:
        yield
    finally:
        _footer.reset(token)


def footer_drawing(preset: Preset) -> Drawing:
    """As wide as the preset, and of no height if there is nothing to say."""
    size, margin = (17, 16) if preset.is_slide else (13, 4)
    room, palette = preset.width - 2 * margin, preset.palette
    items: list[Item] = []
    y = 0.0
    for text, is_warning in current_footer().paragraphs:
        colour = mix(palette.vermillion, 0.68, palette.ink) if is_warning else palette.ink
        y += size / 4
        for line in wrapped(" ".join(text.split()), size, room, is_warning):
            label = Label(margin, y + _LEADING * size / 2, line, size, colour, is_warning, "left")
            items.append(label.within(room))
            y += _LEADING * size
    return Drawing(preset.width, y + margin * 0.75 if items else 0, tuple(items))


def room_above_footer(preset: Preset) -> Preset:
    """A slide keeps its shape, so its picture gives way, by half at most. Paper grows."""
    height = preset.height - footer_drawing(preset).height * preset.is_slide
    return preset._replace(height=max(height, preset.height / 2))


def with_footer(drawing: Drawing, preset: Preset) -> Drawing:
    """A drawing that fills its slide is made smaller."""
    footer = footer_drawing(preset)
    if not footer.items:
        return drawing
    width, height = max(drawing.width, footer.width), drawing.height
    room = room_above_footer(preset).height
    if room < height <= preset.height:
        drawing, height = drawing.scaled(room / height), room
    items = (
        *drawing.centred_in(Box.at(0, 0, width, height)),
        *footer.centred_in(Box.at(0, height, footer.width, footer.height)),
    )
    return Drawing(width, height + footer.height, items, drawing.notices)
