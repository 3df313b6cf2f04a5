"""Any page of the app as one HTML file that needs no server, no Python and no network."""

import base64
import html
from dataclasses import asdict, replace

from cutsetviz.errors import CutsetvizError
from cutsetviz.experiments.race import Race
from cutsetviz.experiments.sweep import Sweep
from cutsetviz.export.files import ExportedFile, Picture
from cutsetviz.export.views.cutsets import record_cutsets
from cutsetviz.export.views.network import record_network
from cutsetviz.export.views.overview import record_overview
from cutsetviz.export.views.recorded import Progress, Request
from cutsetviz.export.views.step import record_step
from cutsetviz.export.views.trials import record_race, record_trade_off
from cutsetviz.export.views.why import record_why
from cutsetviz.figures.layout import completed_positions
from cutsetviz.figures.narration import Mode
from cutsetviz.figures.notation import Scene
from cutsetviz.formats.stored.link import View
from cutsetviz.inference.support import require_possible
from cutsetviz.model.names import suggestion
from cutsetviz.model.project import Project
from cutsetviz.sampling.stepper import MessageSchedule
from cutsetviz.web.bundle import offline_script, styles
from cutsetviz.web.parcels import font, font_face, packed_json, packed_plotly

_RECORDERS = {
    "overview": record_overview,
    "network": record_network,
    "cutsets": record_cutsets,
    "step": record_step,
    "why": record_why,
    "race": record_race,
    "trade-off": record_trade_off,
}
VIEWS = tuple(_RECORDERS)
WITH_CHARTS = ("race", "trade-off")

_USUAL_VIEW = View()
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
<header><h1>{title}</h1></header>
<main><noscript>This page needs JavaScript.</noscript></main>
{parcels}
<script>{script}</script>
</body>
</html>
"""


def view_html(
    project: Project,
    view_name: str,
    view: View = _USUAL_VIEW,
    progress: Progress | None = None,
    experiment: Race | Sweep | None = None,
) -> str:
    """A whole page, opened at `view`. Without a finished `experiment`, one is run if need be."""
    return view_file(project, view_name, view, progress, experiment).data.decode()


def view_file(
    project: Project,
    view_name: str,
    view: View = _USUAL_VIEW,
    progress: Progress | None = None,
    experiment: Race | Sweep | None = None,
) -> ExportedFile:
    """The same, with notices of what the page leaves out."""
    return page_file(view_name, Request(project, view, progress, experiment))


def page_file(view_name: str, request: Request) -> ExportedFile:
    recording, notices = record_view(view_name, request)
    parcels = {"recording": packed_json(recording)}
    if view_name in WITH_CHARTS:
        parcels["plotly"] = packed_plotly()
    face = font()
    rules = font_face(f"data:font/woff2;base64,{base64.b64encode(face).decode()}") if face else ""
    document = _DOCUMENT.format(
        title=html.escape(request.project.drawn.name),
        styles=rules + styles("base", "document"),
        parcels="\n".join(
            f'<script type="text/plain" id="{name}">{text}</script>'
            for name, text in parcels.items()
        ),
        script=offline_script("single_view"),
    )
    return ExportedFile(document.encode(), notices)


def record_view(view_name: str, request: Request) -> tuple[Scene, tuple[str, ...]]:
    """What `offline/stage.js` plays, and notices of what it leaves out."""
    if view_name not in VIEWS:
        raise CutsetvizError(f"There is no view '{view_name}'. {suggestion(view_name, VIEWS)}")
    project, view = request.project, request.view
    if not len(project.drawn):
        raise CutsetvizError("The network is empty, so there is nothing to show.")
    require_possible(project.network, project.evidence)
    project = replace(project, positions=completed_positions(project.drawn, project.positions))
    if view.mode == "cutset" and project.cutset.kind == "gibbs":
        view = replace(view, mode="gibbs")
    data, note, notices = _RECORDERS[view_name](replace(request, project=project, view=view))
    request.report(1.0)
    return {"view": view_name, "cue": asdict(view), "note": note, "data": data}, notices


def player_picture(
    project: Project, mode: Mode = "cutset", schedule: MessageSchedule = "theorem"
) -> Picture:
    """It has no presets, since it fits its window."""
    return {"html": lambda _: player_file(project, mode, schedule)}


def player_file(project: Project, mode: Mode, schedule: MessageSchedule) -> ExportedFile:
    """The Step page. It opens in this mode and schedule, and holds the start of the others too."""
    return view_file(project, "step", View(mode=mode, schedule=schedule))
