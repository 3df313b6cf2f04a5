"""A drawing as a Matplotlib figure, and from there as an SVG, PDF or PNG file."""

from matplotlib.artist import Artist
from matplotlib.figure import Figure
from matplotlib.patches import PathPatch
from matplotlib.text import Text
from matplotlib.transforms import Affine2D, Bbox, Transform, TransformedBbox

from cutsetviz.export.drawing.fonts import SCREEN_SIZE
from cutsetviz.export.drawing.shapes import Drawing, Item, Label
from cutsetviz.export.files import ExportedFile, Preset
from cutsetviz.export.writers.canvas import figure_file, new_figure, own_settings


def drawing_file(drawing: Drawing, extension: str, preset: Preset) -> ExportedFile:
    with own_settings():
        data, notices = figure_file(drawing_figure(drawing, preset), extension, preset)
    return ExportedFile(data, (*drawing.notices, *notices))


def drawing_figure(drawing: Drawing, preset: Preset) -> Figure:
    figure = new_figure(drawing.width, drawing.height, preset)
    transform = _to_unit_square(drawing) + figure.transFigure
    for item in drawing.items:
        figure.add_artist(_artist(item, transform, preset.points), clip=False)
    return figure


def _to_unit_square(drawing: Drawing) -> Transform:
    return Affine2D().scale(1 / drawing.width, -1 / drawing.height).translate(0, 1)


def _artist(item: Item, transform: Transform, points: float) -> Artist:
    artist: Artist
    if isinstance(item, Label):
        artist = Text(
            item.x,
            item.baseline,
            item.text,
            color=item.colour,
            horizontalalignment=item.anchor,
            fontsize=item.size * SCREEN_SIZE * points,
            fontweight="bold" if item.bold else "normal",
            parse_math=False,
        )
    else:
        artist = PathPatch(
            item.path,
            facecolor=item.fill or "none",
            edgecolor=item.stroke or "none",
            linewidth=item.width * points if item.stroke else 0,
            joinstyle="round",
            capstyle="round" if item.is_dotted else "butt",
            snap=False,
        )
        if item.dashes:
            artist.set_linestyle((0, [each / item.width for each in item.dashes]))
        if item.opacity < 1:
            artist.set_alpha(item.opacity)
        artist.set_gid(item.name)
    artist.set_transform(transform)
    artist.set_zorder(1)
    if clip := item.clip:
        corners = Bbox.from_extents(clip.left, clip.top, clip.right, clip.bottom)
        artist.set_clip_box(TransformedBbox(corners, transform))
    return artist
