"""A picture with its legend on a page of the preset's size."""

from collections.abc import Callable, Mapping, Sequence

from cutsetviz.export.drawing.footer import footer_drawing
from cutsetviz.export.drawing.geometry import Box
from cutsetviz.export.drawing.legend import NAMES, legend
from cutsetviz.export.drawing.shapes import Drawing
from cutsetviz.export.files import Preset

SLIDE_ZOOM = 1.7
"""How much a small picture may be magnified, to be read from the back of a room."""

_MARGIN = 4


def sheet(
    draw: Callable[[float, float], Drawing],
    keys: Sequence[str],
    preset: Preset,
    names: Mapping[str, str] = NAMES,
) -> Drawing:
    """`draw` takes the width and height that it may fill. If it takes more, the page grows."""
    zoom, margin = (1.4, 4 * _MARGIN) if preset.is_slide else (1, _MARGIN)
    gap = 2 * _MARGIN * preset.is_slide
    room = Box(0, 0, preset.width, preset.height).grown(-margin)
    key = legend(keys, room.width / zoom, preset.palette, names).scaled(zoom)
    picture = draw(room.width, room.height - key.height - gap)
    width = max(picture.width, room.width) + 2 * margin
    height = max(picture.height + gap + key.height + 2 * margin, preset.height * preset.is_slide)
    below = Box.at(0, height - margin - key.height, width, key.height)
    items = (
        *picture.centred_in(Box.at(0, margin, width, below.top - gap - margin)),
        *key.centred_in(below),
    )
    notices = picture.notices
    if width > preset.width + 1 or height > preset.height + 1:
        sides = (width, height + footer_drawing(preset).height)
        across, down = (side * preset.points / 72 * 2.54 for side in sides)
        notices += (f"To hold everything, the page has grown to {across:.0f} by {down:.0f} cm.",)
    return Drawing(width, height, items, notices)
