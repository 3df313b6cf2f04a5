"""`show`: a page of the app, for a notebook or for `save`."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, get_args

from cutsetviz.api.display import cautions, frame
from cutsetviz.api.inputs import Likelihoods
from cutsetviz.api.network import layout_of
from cutsetviz.api.options import check_choice
from cutsetviz.api.progress import shown_progress
from cutsetviz.api.projects import new_project
from cutsetviz.api.racing.functions import race, sweep
from cutsetviz.api.racing.outcomes import Contest, Outcome, contest_of
from cutsetviz.errors import CutsetvizError
from cutsetviz.experiments.line_up import require_something_to_sample
from cutsetviz.experiments.race import Race
from cutsetviz.export.files import ExportedFile
from cutsetviz.figures.layout import completed_positions
from cutsetviz.figures.narration import Mode
from cutsetviz.formats.stored.link import View as Standing
from cutsetviz.model.network import Network
from cutsetviz.model.project import Project
from cutsetviz.web import standalone

# Each name gives a page, and where it stands. Those after a page's own are the figures on it.
_PAGES: dict[str, tuple[str, dict[str, Any]]] = {
    "overview": ("overview", {}),
    "network": ("network", {}),
    "cutsets": ("cutsets", {}),
    **{
        form: ("cutsets", {"form": form})
        for form in ("directed", "moral", "induced", "conditioned")
    },
    "tree": ("cutsets", {}),
    "step": ("step", {}),
    "steps": ("step", {}),
    "map": ("step", {"side": "map"}),
    "why": ("why", {}),
    **{why: ("why", {"why": why}) for why in ("spread", "memory", "bill")},
    "race": ("race", {}),
    "trade-off": ("trade-off", {}),
}


@dataclass(frozen=True, eq=False)
class View:
    """A notebook shows it as the interactive page, and `save` writes it to a file."""

    name: str
    _project: Project = field(repr=False)
    _standing: Standing = field(repr=False)
    _contest: Contest | None = field(default=None, repr=False)

    @cached_property
    def _page(self) -> ExportedFile:
        experiment = self._contest.experiment if self._contest else None
        with shown_progress("Preparing the view") as progress:
            page = _PAGES[self.name][0]
            return standalone.view_file(self._project, page, self._standing, progress, experiment)

    def _repr_html_(self) -> str:
        try:
            page = self._page
        except CutsetvizError as error:  # which a notebook would bury under its own traceback
            return cautions([f"This view cannot be shown. {error}"])
        return frame(page.data.decode(), f"{self._project.drawn.name}: {self.name}")


def show(
    network: Network | Outcome,
    evidence: Mapping[str, str] | None = None,
    *,
    likelihood: Likelihoods | None = None,
    view: str = "network",
    w: int | None = None,
    cutset: Iterable[str] | None = None,
    mode: Mode = "cutset",
    seed: int = 0,
) -> View:
    """A page of the app that needs no server. End a notebook's cell with it, or `save` it.

    `view` is "overview", "network", "cutsets", "step", "why", "race" or "trade-off", or a figure on
    one of those pages, such as "moral" or "tree". The cutset is the named `cutset`, a w-cutset or,
    with neither, a loop-cutset. `mode` is the algorithm that "step" plays.

    `show(result)` replays a result of `race` or `sweep`.
    """
    if isinstance(network, Outcome):
        others = (evidence, likelihood, w, cutset)
        if any(each is not None for each in others) or (view, mode, seed) != (
            "network",
            "cutset",
            0,
        ):
            raise CutsetvizError("A result is shown as it was run, so give it alone: show(result).")
        return replay(network)
    check_choice("view", view, _PAGES)
    check_choice("mode", mode, get_args(Mode))
    project = new_project(network, evidence, likelihood, w, cutset, seed)
    if not len(network):
        raise CutsetvizError("The network has no variables, so there is nothing to show.")
    page, standing = _PAGES[view]
    if page == "race":
        cutset = project.cutset.own if cutset is not None else None
        return replay(race(network, evidence, likelihood=likelihood, w=w, cutset=cutset, seed=seed))
    if page == "trade-off":
        return replay(sweep(network, evidence, likelihood=likelihood, seed=seed))
    if page in ("overview", "step", "why"):
        require_something_to_sample(project)
    project = replace(project, positions=completed_positions(network, layout_of(network)))
    return View(view, project, Standing(mode=mode, **standing))


def replay(outcome: Outcome) -> View:
    contest = contest_of(outcome)
    name = "race" if isinstance(contest.experiment, Race) else "trade-off"
    project = replace(contest.project, positions=layout_of(contest.project.drawn))
    return View(name, project, Standing(), contest)
