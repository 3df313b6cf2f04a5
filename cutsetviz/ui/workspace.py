"""One user's project, with its undo history and the message about the last action."""

import secrets
from collections import deque
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import asdict, replace
from typing import Any, NamedTuple

from cutsetviz.errors import CutsetvizError, ImpossibleEvidenceError
from cutsetviz.figures.layout import automatic_positions, completed_positions
from cutsetviz.figures.notation import assignment
from cutsetviz.formats.opening import Opened
from cutsetviz.formats.stored.link import View
from cutsetviz.inference.support import require_possible
from cutsetviz.model.likelihood import Likelihood
from cutsetviz.model.project import Project

_MOST_UNDONE = 100


class _Version(NamedTuple):
    project: Project
    layout: int


class Workspace:
    """The project is always valid, with possible evidence and a position for every variable.

    `layout` changes whenever the pictures should be fitted afresh. `views` holds what each page
    is showing, and `trials` the race and the sweep; neither is part of the project.
    """

    def __init__(self, opened: Opened) -> None:
        self.problem: str | None = None
        self.notices: list[str] = list(opened.notices)
        self.views: dict[str, Any] = {}
        self.trials: dict[str, Any] = {}
        self.project = self._placed(opened.project)
        self.layout = self._layouts = 0
        self._past: deque[_Version] = deque(maxlen=_MOST_UNDONE)
        self._future: deque[_Version] = deque()

    @property
    def can_undo(self) -> bool:
        return bool(self._past)

    @property
    def can_redo(self) -> bool:
        return bool(self._future)

    @contextmanager
    def action(self) -> Iterator[None]:
        """A user's action: bad input becomes `problem`, and leaves the project as it was."""
        self.dismiss()
        try:
            yield
        except CutsetvizError as error:
            self.problem = str(error)

    def dismiss(self) -> None:
        self.problem, self.notices = None, []

    def open(self, opened: Opened) -> None:
        require_possible(opened.project.network, opened.project.evidence)
        self._commit(self._placed(opened.project), refit=True)
        self.notices += opened.notices

    def restore(self, project: Project) -> None:
        """Take up a project where an earlier connection left it.

        If something newer is open already, such as a link, the project is one undo away.
        """
        require_possible(project.network, project.evidence)
        self._layouts += 1
        if self._past:
            self._past[0] = _Version(self._placed(project), self._layouts)
        else:
            self.project, self.layout = self._placed(project), self._layouts

    def show(self, view: View) -> None:
        """Cue the pages to this view. Each takes a cue once, and is then the user's again."""
        self.views["cue"] = {"token": secrets.token_hex(8), **asdict(view)}
        self.views["step_mode"] = (view.mode, view.schedule)
        self.views["step_cue"] = view
        self.views["exercise_choice"] = (view.exercise, view.source, view.number)

    def observe(
        self, findings: Mapping[str, str], likelihoods: Mapping[str, Likelihood] | None = None
    ) -> None:
        """Replace all the evidence, certain and uncertain."""
        project = replace(self.project, findings=findings, likelihoods=likelihoods or {})
        require_possible(project.network, project.evidence)
        self._commit(project)

    def edit(self, project: Project) -> None:
        """Accept a changed network, retracting any findings that it has made impossible."""
        if project.network != self.project.network:
            project = self._without_impossible_findings(project)
        if project.drawn != self.project.drawn:
            project = replace(project, story="")
        unplaced = len(project.positions) < len(project.drawn)
        self._commit(self._laid_out(project) if unplaced else project, refit=unplaced)

    def lay_out(self) -> None:
        self._commit(self._laid_out(self.project), refit=True)

    def adjust(self, **fields: Any) -> None:
        """Change the cutset, the seed or a setting, which undo passes over."""
        self.project = replace(self.project, **fields)

    def undo(self) -> None:
        self._travel(self._past, self._future)

    def redo(self) -> None:
        self._travel(self._future, self._past)

    def _placed(self, project: Project) -> Project:
        positions = completed_positions(project.drawn, project.positions, self.notices.append)
        return replace(project, positions=positions)

    def _laid_out(self, project: Project) -> Project:
        return replace(project, positions=automatic_positions(project.drawn, self.notices.append))

    def _travel(self, source: deque[_Version], target: deque[_Version]) -> None:
        if source:
            target.append(_Version(self.project, self.layout))
            self.project, self.layout = source.pop()

    def _commit(self, project: Project, refit: bool = False) -> None:
        if project != self.project or refit:
            self._past.append(_Version(self.project, self.layout))
            self._future.clear()
            self.project = project
        if refit:
            self.layout = self._layouts = self._layouts + 1

    def _without_impossible_findings(self, project: Project) -> Project:
        if _is_possible(project):
            return project
        kept: list[int] = []
        for v, state in project.evidence.items():
            if _is_possible(project.keeping([*kept, v])):
                kept.append(v)
            else:
                finding = assignment(project.shown, v, state)
                self.notices.append(f"{finding} is now impossible, so it was retracted.")
        return project.keeping(kept)


def _is_possible(project: Project) -> bool:
    try:
        require_possible(project.network, project.evidence)
    except ImpossibleEvidenceError:
        return False
    return True
