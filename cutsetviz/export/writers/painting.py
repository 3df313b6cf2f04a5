"""A drawing as a Matplotlib figure, and from there as an SVG, PDF or PNG file."""

from matplotlib.artist import Artist
from matplotlib.figure import Figure
from matplotlib.patches import PathPatch
from matplotlib.text import Text
from matplotlib.transforms import Affine2D, Bbox, Transform, TransformedBbox

from cutsetviz.export.drawing.fonts import SCREEN_SIZE
from cutsetviz.export.drawing.footer import footer_drawing, room_above_footer, with_footer
from cutsetviz.export.drawing.shapes import Drawing, Item, Label
from cutsetviz.export.files import ExportedFile, Preset
from cutsetviz.export.writers.canvas import figure_file, new_figure, own_settings


def drawing_file(drawing: Drawing, extension: str, preset: Preset) -> ExportedFile:
    drawing = with_footer(drawing, preset)
    with own_settings():
        data, notices = figure_file(drawing_figure(drawing, preset), extension, preset)
    return ExportedFile(data, (*drawing.notices, *notices))


def drawing_figure(drawing: Drawing, preset: Preset) -> Figure:
    figure = new_figure(drawing.width, drawing.height, preset)
    transform = _to_unit_square(drawing) + figure.transFigure
    for item in drawing.items:
        figure.add_artist(_artist(item, transform, preset.points), clip=False)
    return figure


def paint_footer(figure: Figure, preset: Preset) -> float:
    """For a figure of axes. Gives the share of its height, from the bottom, to keep clear."""
    footer = footer_drawing(preset)
    if not footer.items:
        return 0
    width, height = figure.get_size_inches() * 72 / preset.points
    if preset.is_slide and height <= preset.height + 1:
        height = room_above_footer(preset).height
    height += footer.height
    figure.set_figheight(height * preset.points / 72)
    page = footer._replace(width=width, height=height)
    lowered = Affine2D().translate(0, height - footer.height) + _to_unit_square(page)
    for item in footer.items:
        artist = _artist(item, lowered + figure.transFigure, preset.points)
        artist.set_in_layout(False)
        figure.add_artist(artist, clip=False)
    return float(footer.height / height)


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
