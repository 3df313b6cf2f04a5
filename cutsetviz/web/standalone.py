"""The Step page as one HTML file that needs no server, no Python and no network."""

import base64
import html
import json
from importlib.util import find_spec
from pathlib import Path

from cutsetviz.errors import CutsetvizError, TooLargeError
from cutsetviz.experiments import results
from cutsetviz.export.files import ExportedFile, Picture
from cutsetviz.export.recording import Recording, record, tables
from cutsetviz.figures.graph_scene import graph_scene
from cutsetviz.figures.narration import Mode
from cutsetviz.figures.notation import Scene
from cutsetviz.figures.playback import Run
from cutsetviz.figures.step_scene import step_scene
from cutsetviz.model.evidence import unobserved
from cutsetviz.model.project import Project
from cutsetviz.sampling.stepper import MessageSchedule
from cutsetviz.web.bundle import script, styles

_RUNS: dict[tuple[Mode, MessageSchedule], str] = {
    ("cutset", "theorem"): "cutset sampling",
    ("cutset", "plain"): "the same without reuse",
    ("gibbs", "theorem"): "Gibbs",
    ("conditioning", "theorem"): "conditioning",
    ("weighting", "theorem"): "likelihood weighting",
    ("propagation", "theorem"): "belief propagation",
}
_DOCUMENT = """\
<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{title}</title>
<link rel="icon" href="data:,">
<style>{styles}</style>
</head>
<body>
<header><h1>{title}</h1><p id="extent"></p></header>
<main></main>
<script type="application/json" id="recording">{recording}</script>
<script type="module">{page}</script>
<script type="module">{stand_in}</script>
</body>
</html>
"""


def project_run(project: Project, mode: Mode, schedule: MessageSchedule) -> Run:
    """Where the project's cutset is Gibbs's, the modes that need a cutset use the loop-cutset."""
    network, evidence = project.network, project.evidence
    cutset = unobserved(network, evidence)
    if not cutset:
        raise CutsetvizError("No variable is unobserved, so there is nothing to play.")
    if mode in ("cutset", "conditioning"):
        is_gibbs = project.cutset.kind == "gibbs"
        cutset = (
            results.loop_cutset(network, evidence) if is_gibbs else results.chosen_cutset(project)
        )
    return Run(results.plan(network, evidence, cutset), mode, schedule, project.seed)


def player_picture(
    project: Project, mode: Mode = "cutset", schedule: MessageSchedule = "theorem"
) -> Picture:
    """It has no presets, since it fits its window."""
    return {"html": lambda _: player_file(project, mode, schedule)}


def player_file(project: Project, mode: Mode, schedule: MessageSchedule) -> ExportedFile:
    """It opens in this mode and schedule, and holds the start of the others too."""
    network, evidence = project.network, project.evidence
    runs: dict[str, Scene] = {}
    recordings: dict[Run, Recording] = {}
    for run in (project_run(project, *each) for each in _RUNS):
        key = f"{run.mode} {run.schedule}"
        try:
            recording = recordings[run] = record(run)
        except TooLargeError as error:
            if run.mode == mode:
                raise
            runs[key] = {"obstacle": str(error)}
            continue
        scene = step_scene(run, results.exact(network, evidence))
        runs[key] = scene | {"frames": recording.frames, "extent": recording.extent}
    # Every run that has clusters has the same ones. The run that opens gets its tables first.
    by_need = sorted(recordings, key=lambda run: (run.mode != mode, run.schedule != schedule))
    plan = max((run.plan for run in by_need), key=lambda each: len(each.tree.clusters))
    details, has_all = tables(plan, (each for run in by_need for each in recordings[run].requests))
    data = {
        "graph": graph_scene(project),
        "opening": {"mode": mode, "schedule": schedule},
        "seed": project.seed,
        "runs": runs,
        "details": details,
    }
    extents = (
        f"{each.extent} of {_RUNS[run.mode, run.schedule]}" for run, each in recordings.items()
    )
    notices = [f"The player holds {'; '.join(extents)}."]
    if text := runs.get(f"{mode} theorem", {}).get("warning"):
        notices.append(text)
    if not has_all:
        notices.append(f"Only the first {len(details):,} tables can be opened by clicking.")
    return ExportedFile(_document(project.drawn.name, data).encode(), tuple(notices))


def _document(title: str, data: Scene) -> str:
    recording = json.dumps(data, ensure_ascii=False, separators=(",", ":"))
    return _DOCUMENT.format(
        title=html.escape(title),
        styles=_font_face()
        + styles("base", "graph", "tree", "step_page", "side_views", "standalone"),
        # No name can then close the element or open a comment.
        recording=recording.replace("<", "\\u003c"),
        page=script("step_page").replace("export default ", "window.cutsetvizStepPage = "),
        stand_in=script("standalone"),
    )


def _font_face() -> str:
    """The app's own face, from Streamlit's files, because the boxes are measured for it."""
    spec = find_spec("streamlit")
    folders = (spec and spec.submodule_search_locations) or ()
    for font in (f for each in folders for f in Path(each, "static").rglob("SourceSans*Upright*")):
        source = f"url(data:font/woff2;base64,{base64.b64encode(font.read_bytes()).decode()})"
        return f'@font-face {{ font-family: "Source Sans"; font-weight: 200 900; src: {source}; }}'
    return ""
