"""The picture of the Overview, which is of the opening example whatever the user has open."""

from functools import partial

from cutsetviz.experiments import results
from cutsetviz.export.caption import caption
from cutsetviz.figures.overview_scene import opening_scene
from cutsetviz.formats.sources.examples import opening_example
from cutsetviz.ui.dialogs.subjects.subject import Pictures, Subject, Subjects
from cutsetviz.ui.workspace import Workspace


def _overview(workspace: Workspace, asked: int, run: int, sample: int) -> Subjects:
    from cutsetviz.export.drawing.overview import Moment
    from cutsetviz.export.pictures.overview import overview_picture

    project = opening_example().project()
    make = partial(overview_picture, opening_scene(), Moment(asked, run, sample))
    words = caption(project, results.chosen_cutset(project), project.seed)
    return {"Side by side": Subject("overview", make, caption=words)}


PICTURES: Pictures = {"overview": _overview}
