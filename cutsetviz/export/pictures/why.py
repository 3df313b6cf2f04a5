"""The three pictures of the Why page, and their numbers."""

from collections.abc import Callable, Iterable
from functools import partial

from cutsetviz.errors import CutsetvizError
from cutsetviz.export.drawing.shapes import Drawing
from cutsetviz.export.drawing.sheet import sheet
from cutsetviz.export.drawing.why import bill_drawing, memory_drawing, spread_drawing
from cutsetviz.export.files import Picture, Preset
from cutsetviz.export.palette import Palette
from cutsetviz.export.pictures.common import drawn
from cutsetviz.export.writers.spreadsheet import csv_file
from cutsetviz.figures.notation import Scene
from cutsetviz.figures.why.bill import bill_scene
from cutsetviz.figures.why.memory import memory_scene
from cutsetviz.figures.why.question import Question
from cutsetviz.figures.why.spread import spread_scene

_SLIDE_ZOOM = 1.2
_SAMPLES = ("sampler", "event", "sample", "adds", "average")


def spread_picture(question: Question, sample: int) -> Picture:
    scene = spread_scene(question)
    draw = partial(spread_drawing, scene, _within(scene, sample))
    return _picture(draw, _SAMPLES, _samples(question, scene["rows"], sample))


def memory_picture(question: Question, sample: int) -> Picture:
    scene = memory_scene(question)
    draw = partial(memory_drawing, scene, _within(scene, sample))
    return _picture(draw, _SAMPLES, _samples(question, scene["sides"], sample))


def bill_picture(question: Question) -> Picture:
    """The picture is of the project's cutset, and the table of every stop of that slider."""
    scene = bill_scene(question)
    bill = scene["byCutset"][scene["cutset"]]
    if "columns" not in bill:
        raise CutsetvizError(bill["verdict"])
    rows = []
    for stop in scene["byCutset"]:
        if "columns" in stop:
            values = (column["bars"][1]["value"] for column in stop["columns"])
            rows.append((stop["label"], question.event, *values, stop["source"]))
    header = ("sampler", "event", "spread", "memory", "seconds", "error", "source")
    return _picture(partial(bill_drawing, bill), header, rows)


def _within(scene: Scene, sample: int) -> int:
    if not 0 <= sample <= scene["samples"]:
        raise CutsetvizError(f"There is no sample {sample}: the picture has {scene['samples']:,}.")
    return sample


def _samples(question: Question, samplers: list[Scene], last: int) -> list[tuple[object, ...]]:
    return [
        (each["title"], question.event, k + 1, each["terms"][k], each["averages"][k])
        for each in samplers
        for k in range(last)
    ]


def _picture(
    draw: Callable[[float, float, Palette], Drawing],
    header: Iterable[str],
    rows: Iterable[Iterable[object]],
) -> Picture:
    def page(preset: Preset) -> Drawing:
        zoom = _SLIDE_ZOOM if preset.is_slide else 1

        def body(width: float, height: float) -> Drawing:
            return draw(width / zoom, height / zoom, preset.palette).scaled(zoom)

        return sheet(body, (), preset)

    return {**drawn(page), "csv": lambda _: csv_file(header, rows)}
