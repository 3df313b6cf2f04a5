"""The Overview, of any small project."""

from cutsetviz.errors import CutsetvizError, TooLargeError
from cutsetviz.experiments import line_up, results
from cutsetviz.export.views.recorded import Recorded, Request
from cutsetviz.figures.overview_scene import overview_scene
from cutsetviz.model.evidence import unobserved

_MOST_VARIABLES = 20


def record_overview(request: Request) -> Recorded:
    project = request.project
    line_up.require_something_to_sample(project)
    if len(project.shown) > _MOST_VARIABLES:
        raise TooLargeError(
            f"The Overview has room for {_MOST_VARIABLES} variables, and this network has "
            f"{len(project.shown):,}. The race compares the same two samplers on any network."
        )
    free = unobserved(project.shown, project.evidence)
    if not 0 < len(results.chosen_cutset(project)) < len(free):
        raise CutsetvizError(
            "The Overview compares Gibbs with a cutset that has some of the unobserved variables, "
            f"but this one has {'all' if results.chosen_cutset(project) else 'none'}. "
            "Choose another cutset."
        )
    return Recorded({"scene": overview_scene(project)}, f"Recorded runs, with seed {project.seed}.")
