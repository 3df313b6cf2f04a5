"""The Overview, of any small project."""

from cutsetviz.errors import CutsetvizError, TooLargeError
from cutsetviz.experiments import line_up, results
from cutsetviz.export.views.recorded import Recorded, Request
from cutsetviz.figures.notation import count
from cutsetviz.figures.overview_scene import overview_scene
from cutsetviz.inference.budget import table_entries
from cutsetviz.model.evidence import unobserved

_MOST_VARIABLES, _MOST_STORIES = 20, 2**20


def record_overview(request: Request) -> Recorded:
    project = request.project
    line_up.require_something_to_sample(project)
    free = unobserved(project.shown, project.evidence)
    stories = table_entries(project.shown, free)
    if len(project.shown) > _MOST_VARIABLES or stories > _MOST_STORIES:
        raise TooLargeError(
            f"The Overview has room for {_MOST_VARIABLES} variables with {_MOST_STORIES:,} joint "
            f"values. This network has {len(project.shown):,}, with {count(stories)}. The race "
            "compares the same two samplers on any network."
        )
    if not 0 < len(results.chosen_cutset(project)) < len(free):
        raise CutsetvizError(
            "The Overview compares Gibbs with a cutset that has some of the unobserved variables, "
            f"but this one has {'all' if results.chosen_cutset(project) else 'none'}. "
            "Choose another cutset."
        )
    return Recorded({"scene": overview_scene(project)}, f"Recorded runs, with seed {project.seed}.")
