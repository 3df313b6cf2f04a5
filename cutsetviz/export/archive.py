"""Everything in one zip file: figures, data, the project, and a script that checks the numbers."""

import io
import json
import zipfile
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import get_args

from cutsetviz.errors import CutsetvizError
from cutsetviz.experiments.race import Race
from cutsetviz.experiments.sweep import Sweep
from cutsetviz.export.files import MAPPED_SAMPLES, ExportedFile, Picture, PresetName
from cutsetviz.export.graph import Form, project_graph
from cutsetviz.export.pictures import charts, graphs, steps
from cutsetviz.export.results import saved_results
from cutsetviz.figures.playback import LARGEST_TABLE, Run
from cutsetviz.figures.race_scene import RaceScene
from cutsetviz.formats.stored.project import EXTENSION, format_project
from cutsetviz.inference.exact import Posterior
from cutsetviz.model.project import Project
from cutsetviz.model.settings import Measure
from cutsetviz.sampling.plan import make_plan

_README = """\
project.cutsetviz.json  opens in the app, with its evidence, cutset, settings and seed
figures/                the pictures
data/                   the posteriors and the points of the charts, as CSV
reproduce.py            recomputes data/results.json; run it where cutsetviz is installed

Samples replay exactly. Seconds depend on the computer, so the script reruns each sampler for the
number of samples that it reached.
"""
# A GIF repeats the PDF of the steps, and takes the longest to make.
_LEFT_OUT = "gif"
_ANIMATED_SAMPLES, _MOST_STEPS = 1, 40


def archive_file(
    project: Project,
    cutset: Collection[int],
    exact: Posterior | str,
    experiments: Sequence[Race | Sweep],
    player: Picture,
    preset: PresetName,
) -> ExportedFile:
    """`player` is the offline HTML player. The notices are also written into README.txt."""
    plan = make_plan(project.network, project.evidence, cutset)
    run = Run(
        plan, "gibbs" if project.cutset.kind == "gibbs" else "cutset", "theorem", project.seed
    )
    is_played = bool(cutset) and plan.largest_table <= LARGEST_TABLE
    results = saved_results(
        project, exact, run if is_played else None, _ANIMATED_SAMPLES, experiments
    )
    files = {
        f"project.{EXTENSION}": format_project(project).encode(),
        "reproduce.py": Path(__file__).with_name("reproduce.py").read_bytes(),
        "data/results.json": json.dumps(results, ensure_ascii=False, indent=1).encode(),
    }
    notices: dict[str, None] = {}
    makers = {
        **_figures(project, run, exact),
        **dict(_charts(experiments, project.settings.measure)),
        "player": lambda: player,
    }
    for name, picture in makers.items():
        try:
            made = {each: make(preset) for each, make in picture().items() if each != _LEFT_OUT}
        except CutsetvizError as error:
            notices[f"{name} is left out. {error}"] = None
            continue
        for extension, file in made.items():
            files[f"{'data' if extension == 'csv' else 'figures'}/{name}.{extension}"] = file.data
            notices |= dict.fromkeys(f"{name}: {notice}" for notice in file.notices)
    files["README.txt"] = "\n".join([_README, *notices, ""]).encode()
    return ExportedFile(_zipped(files), tuple(notices))


def _figures(
    project: Project, run: Run, exact: Posterior | str
) -> dict[str, Callable[[], Picture]]:
    cutset, is_own = run.plan.cutset, project.cutset.kind == "own"

    def graph(form: Form) -> Picture:
        return graphs.graph_picture(project_graph(project, cutset, form, shows_loop=is_own))

    return {
        "network": partial(graphs.network_picture, project, cutset, exact),
        **{form: partial(graph, form) for form in get_args(Form)},
        "tree": partial(graphs.tree_picture, project, cutset),
        "steps": partial(
            steps.animation_picture,
            project,
            run,
            exact,
            _ANIMATED_SAMPLES,
            most_steps=_MOST_STEPS,
        ),
        "map": partial(steps.map_picture_after, run, MAPPED_SAMPLES),
    }


def _charts(
    experiments: Sequence[Race | Sweep], measure: Measure
) -> Iterator[tuple[str, Callable[[], Picture]]]:
    for each in experiments:
        if isinstance(each, Race):
            scene = RaceScene(each, measure)
            yield "race", partial(charts.race_picture, scene, scene.error_charts())
            yield "tuples", partial(charts.race_picture, scene, scene.tuple_charts())
        else:
            yield "trade-off", partial(charts.sweep_picture, each, measure)


def _zipped(files: Mapping[str, bytes]) -> bytes:
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in sorted(files.items()):
            archive.writestr(name, content)
    return data.getvalue()
