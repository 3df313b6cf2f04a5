"""The Overview's two samplers, side by side."""

from cutsetviz.errors import CutsetvizError
from cutsetviz.export.drawing.overview import Moment, overview_drawing
from cutsetviz.export.drawing.shapes import Drawing
from cutsetviz.export.drawing.sheet import sheet
from cutsetviz.export.files import ExportedFile, Picture, Preset
from cutsetviz.export.pictures.common import drawn
from cutsetviz.export.writers.spreadsheet import csv_file
from cutsetviz.figures.notation import Scene


def overview_picture(scene: Scene, moment: Moment) -> Picture:
    ranges = (scene["events"], range(1, scene["runs"] + 1), range(1, scene["samples"] + 1))
    for name, value, allowed in zip(("variable", "run", "sample"), moment, ranges, strict=True):
        if value not in allowed:
            raise CutsetvizError(f"The Overview has no {name} {value} to export.")

    def draw(preset: Preset) -> Drawing:
        def body(width: float, height: float) -> Drawing:
            return overview_drawing(scene, moment, width, height, preset.palette)

        return sheet(body, tuple(scene["legend"]), preset, scene["legend"])

    return {**drawn(draw), "csv": lambda _: _estimates(scene, moment.asked)}


def _estimates(scene: Scene, asked: int) -> ExportedFile:
    rows = (
        (side["title"], scene["events"][asked], run, sample, estimate, scene["truths"][asked])
        for side in scene["sides"]
        for run, estimates in enumerate(side["estimates"][asked], start=1)
        for sample, estimate in enumerate(estimates, start=1)
    )
    return csv_file(("sampler", "event", "run", "sample", "estimate", "truth"), rows)
