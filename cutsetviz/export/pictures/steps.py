"""The Step page: one frame, the map of tuples, and the animation."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial
from itertools import islice

from cutsetviz.errors import CutsetvizError
from cutsetviz.export.drawing.footer import room_above_footer
from cutsetviz.export.drawing.geometry import Box
from cutsetviz.export.drawing.shapes import Drawing
from cutsetviz.export.drawing.step import Side, StepDrawer
from cutsetviz.export.drawing.tuple_map import MapDrawer
from cutsetviz.export.files import PRESETS, ExportedFile, Picture, Preset, PresetName
from cutsetviz.export.moments import Moment, extent_of, moments
from cutsetviz.export.pictures.common import drawn, noting, warning
from cutsetviz.export.writers.animation import gif_file, pages_file
from cutsetviz.figures.notation import plural
from cutsetviz.figures.playback import Run
from cutsetviz.figures.step_scene import farthest_origin, run_warning, step_scene
from cutsetviz.figures.stepping.blocks import blocks_of
from cutsetviz.figures.tuple_map import MOST_TUPLES, tuple_map
from cutsetviz.inference.exact import Posterior
from cutsetviz.model.project import Project

_MOST_STEPS = 120


def step_picture(
    project: Project, run: Run, exact: Posterior | str, position: int, side: Side = "tree"
) -> Picture:
    """The frame of this number, counted from 0."""
    moment, scene = _moment_at(run, position), step_scene(run, exact)
    picture = drawn(lambda preset: StepDrawer(project, run, scene, preset, side).draw(moment))
    return _warned(picture, run)


def map_picture(run: Run, position: int) -> Picture:
    if run.mode in ("weighting", "propagation"):
        raise CutsetvizError(
            f"The mode {run.mode} has no map of tuples. Use cutset, gibbs, blocked or conditioning."
        )
    scene = tuple_map(run.plan, () if run.w is None else blocks_of(run.plan, run.w))
    if scene is None:
        raise CutsetvizError(f"A map needs a cutset with 1 to {MOST_TUPLES:,} tuples.")
    moment, is_chain = _moment_at(run, position), run.mode != "conditioning"

    def draw(preset: Preset) -> Drawing:
        is_small = len(scene["probabilities"]) <= 64
        zoom = 1.5 if preset.is_slide and is_small else 1
        height = preset.height if preset.is_slide else preset.width * (0.62 if is_small else 0.9)
        room = Box.at(0, 0, preset.width / zoom, height / zoom)
        drawer = MapDrawer(scene, run.plan.network, is_chain, room, preset.palette)
        return drawer.draw(moment).scaled(zoom)

    return _warned(drawn(draw), run)


def map_picture_after(run: Run, samples: int) -> Picture:
    return map_picture(replace(run, origin=min(samples, farthest_origin(run))), 0)


def animation_picture(
    project: Project,
    run: Run,
    exact: Posterior | str,
    samples: int,
    side: Side = "tree",
    most_steps: int = _MOST_STEPS,
) -> Picture:
    """The run's first `samples` samples, or as much of them as `most_steps` steps show."""
    told: list[Moment] = []
    notices = []
    for moment in moments(run):
        if moment.frame["sample"] > run.origin + samples:
            break
        if moment.frame.get("folded"):
            continue
        if len(told) == most_steps:
            ends = [k for k, each in enumerate(told) if each.frame["kind"] == "estimate"]
            told = told[: ends[-1] + 1] if ends else told
            extent = extent_of(run, told[-1].frame, len(told))
            notices.append(f"To stay small, the file holds only {extent}.")
            break
        told.append(moment)
    scene = step_scene(run, exact)

    def make(
        write: Callable[[Iterable[Drawing], Preset], ExportedFile], name: PresetName
    ) -> ExportedFile:
        drawer = StepDrawer(project, run, scene, room_above_footer(PRESETS[name]), side)
        return write(map(drawer.draw, told), PRESETS[name])

    picture: Picture = {"gif": partial(make, gif_file), "pdf": partial(make, pages_file)}
    return _warned(noting(picture, notices), run)


def _warned(picture: Picture, run: Run) -> Picture:
    return warning(picture, [text]) if (text := run_warning(run)) else picture


def _moment_at(run: Run, position: int) -> Moment:
    steps = 0
    for steps, moment in enumerate(islice(moments(run), position + 1), 1):
        if steps > position:
            return moment
    raise CutsetvizError(f"The run has only {plural(steps, 'step')}.")
