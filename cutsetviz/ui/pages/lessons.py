"""Teach me: the lesson's words in the sidebar, beside the live view that they speak of."""

from contextlib import suppress
from dataclasses import asdict
from functools import partial
from itertools import pairwise, takewhile
from pathlib import Path

import streamlit as st

from cutsetviz.errors import CutsetvizError
from cutsetviz.formats.stored.link import parse_view
from cutsetviz.teaching.lessons.lesson import lesson_paths, read_lesson, read_title
from cutsetviz.teaching.lessons.progress import Progress, parse_progress
from cutsetviz.teaching.lessons.telling import BELIED, Telling
from cutsetviz.ui import bridge, navigation
from cutsetviz.ui.jobs import trials
from cutsetviz.ui.jobs.job import JOB_MEMORY
from cutsetviz.ui.mounting import mount
from cutsetviz.ui.pages import cutsets, network, race, step, trade_off, why
from cutsetviz.ui.pages.tour import Tour
from cutsetviz.ui.text import as_markdown, show_text
from cutsetviz.ui.widgets import bound
from cutsetviz.ui.workspace import Workspace

OPERATIONS: bridge.Operations = {}

_POLL_SECONDS = 1.0
_VIEWS = {
    "network": network.show,
    "cutsets": cutsets.show,
    "step": step.show,
    "why": why.show,
    "race": race.show,
    "trade-off": trade_off.show,
}


def current_tour(workspace: Workspace) -> Tour:
    if "tour" not in workspace.views:
        _begin(workspace, lesson_paths()[0])
    tour: Tour = workspace.views["tour"]
    return tour


def show(workspace: Workspace) -> None:
    tour = current_tour(workspace)
    _VIEWS[tour.step.page](tour.workspace)


def show_sidebar(workspace: Workspace) -> None:
    tour = current_tour(workspace)
    if progress := workspace.views.get("progress"):
        progress.note(tour.lesson.title, tour.position, tour.is_at_end)
    with st.container(key="lesson"):
        _lesson_picker(workspace)
        try:
            _show_telling(tour, None if _is_still_revealing(tour) else tour.telling())
        except CutsetvizError as error:
            show_text(str(error), "problem")
        _show_buttons(workspace, tour)
        _guide(workspace, tour)


def _guide(workspace: Workspace, tour: Tour) -> None:
    progress: Progress | None = workspace.views.get("progress")
    data = {
        "show": tour.step.show,
        "point": tour.step.point,
        "progress": progress and asdict(progress),
    }
    mount("lesson_guide", data, on_kept_change=partial(_resume, workspace))


def _resume(workspace: Workspace) -> None:
    """Once in a session, go back to where the browser says that the student was."""
    if "progress" in workspace.views:
        return
    progress = workspace.views["progress"] = parse_progress(st.session_state.lesson_guide["kept"])
    path = next((each for each in lesson_paths() if read_title(each) == progress.last), None)
    if path and current_tour(workspace).position == 0:
        with suppress(CutsetvizError):  # the lesson may have changed since
            _begin(workspace, path)
            tour = current_tour(workspace)
            if 0 < progress.position < len(tour.lesson.steps):
                tour.go_to(progress.position)


def _begin(workspace: Workspace, path: Path) -> None:
    """A lesson that was left halfway goes on from there, and so does its run."""
    lesson = read_lesson(path)
    tours: dict[Path, Tour] = workspace.views.setdefault("tours", {})
    tour = tours.get(path)
    if tour is None or tour.is_at_end or tour.lesson != lesson:
        tour = Tour(lesson)
    memory = JOB_MEMORY
    for each in reversed(tours.values()):
        if each is not tour:
            memory = each.set_aside(memory)
    if tours.pop(path, None) is tour:
        tour.go_to(tour.position)
    tours[path] = tour
    workspace.views["tour"], workspace.views["lesson"] = tour, str(path)


def _lesson_picker(workspace: Workspace) -> None:
    # Only these paths can come back from the browser, since it sends the choice by its label.
    finished = workspace.views.get("progress", Progress()).finished
    named = enumerate(((path, read_title(path)) for path in lesson_paths()), 1)
    titles = {str(path): f"{k}. {title}{' ✓' * (title in finished)}" for k, (path, title) in named}
    paths = {title: path for path, title in titles.items()}
    current = titles.get(workspace.views["lesson"], next(iter(paths)))
    binding = bound(
        workspace,
        "lesson",
        current,
        lambda title: _begin(workspace, Path(paths[title])),
        list(paths),
    )
    st.selectbox(
        "Lesson", paths, list(paths).index(current), label_visibility="collapsed", **binding
    )


def _is_still_revealing(tour: Tour) -> bool:
    return tour.step.page == "race" and race.is_live(tour.workspace)


def _show_progress(tour: Tour) -> None:
    share, stage = tour.progress
    percent = min(int(100 * share), 99)  # the checks come after the last sample
    st.progress(percent, f"The chart is {percent}% done.")
    st.caption(as_markdown(stage))


def _show_telling(tour: Tour, telling: Telling | None) -> None:
    if telling is None:
        # What quotes no result can be read meanwhile.
        for paragraph in takewhile(lambda p: "{" not in p, tour.step.text.strip().split("\n\n")):
            show_text(paragraph, "lesson")
        if tour.is_running:
            st.fragment(_show_progress, run_every=trials.poll_seconds(_POLL_SECONDS))(tour)
        elif _is_still_revealing(tour):
            show_text("Watch the curves grow.", "notice")
        else:
            show_text("The run was stopped.", "notice")
        return
    if telling.outcome:
        show_text(*telling.outcome.words)
    for paragraph in telling.paragraphs:
        show_text(paragraph, "lesson")
    if telling.broken:
        show_text(BELIED, "notice")
    if telling.question:
        show_text(telling.question, "question")
        choices, position = list(tour.step.choices), tour.position
        made = tour.predictions.get(position)
        st.radio(
            "Your prediction",
            choices,
            None if made is None else choices.index(made),
            as_markdown,
            label_visibility="collapsed",
            **bound(
                tour.workspace,
                "prediction",
                made,
                lambda c: tour.predictions.update({position: c}),
                (choices, position),
            ),
        )


def _show_buttons(workspace: Workspace, tour: Tour) -> None:
    def go_to(position: int) -> None:
        with workspace.action():
            tour.go_to(position)

    with st.container(horizontal=True, vertical_alignment="center"):
        st.button("Back", on_click=go_to, args=(tour.position - 1,), disabled=tour.position == 0)
        if tour.is_running and not tour.is_at_end:
            st.button("Skip the result", on_click=go_to, args=(tour.position + 1,))
        elif not tour.is_at_end:
            st.button(
                "Reveal" if tour.step.question else "Next",
                type="primary",
                on_click=go_to,
                args=(tour.position + 1,),
                disabled=not tour.can_go_on,
            )
        st.caption(f"{tour.position + 1} of {len(tour.lesson.steps)}")
    if tour.is_at_end:
        _show_ways_on(workspace, tour)


def _show_ways_on(workspace: Workspace, tour: Tour) -> None:
    def begin(path: Path) -> None:
        with workspace.action():
            _begin(workspace, path)

    def practise() -> None:
        view = parse_view({"exercise": tour.lesson.exercise})
        workspace.views["exercise_choice"] = (view.exercise, view.source, view.number)
        navigation.go_to("exercises")

    paths = lesson_paths()
    following = {str(path): after for path, after in pairwise(paths)}.get(workspace.views["lesson"])
    if following:
        label = as_markdown(f"Next: {read_title(following)}")
        st.button(
            label, type="primary", on_click=begin, args=(following,), width="stretch", wrap=True
        )
    if tour.lesson.exercise:
        st.button("Practise this", on_click=practise, width="stretch")
    if not following:
        st.button(
            "Try it on any network",
            type="primary",
            on_click=navigation.go_to,
            args=("",),
            width="stretch",
        )
