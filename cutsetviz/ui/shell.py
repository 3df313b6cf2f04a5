"""What every page has: the navigation, the sidebar, the bridge and the message bar."""

import os
import threading
from collections.abc import Callable
from functools import cache, partial
from pathlib import Path
from types import ModuleType
from typing import NamedTuple

import streamlit as st

from cutsetviz.errors import CancelledError, CutsetvizError
from cutsetviz.formats.files import read_bytes
from cutsetviz.formats.opening import Opened, open_project
from cutsetviz.formats.parsing.problems import ALARM
from cutsetviz.formats.sources.examples import example_keys, load_example, opening_example
from cutsetviz.formats.stored.link import is_link
from cutsetviz.sampling.samplers import warm_up
from cutsetviz.ui import bridge, navigation, sidebar
from cutsetviz.ui.dialogs import export as export_dialog
from cutsetviz.ui.dialogs import frame, sharing, teaching
from cutsetviz.ui.entry import OPENING_NETWORK_VARIABLE
from cutsetviz.ui.jobs import trials
from cutsetviz.ui.jobs.errands import awaited_by_page
from cutsetviz.ui.jobs.memory import keep_for_good
from cutsetviz.ui.jobs.turns import PAGES
from cutsetviz.ui.mounting import mount
from cutsetviz.ui.pages import (
    cutsets,
    exercises,
    lessons,
    network,
    overview,
    race,
    step,
    trade_off,
    why,
)
from cutsetviz.ui.text import show_text
from cutsetviz.ui.workspace import Workspace
from cutsetviz.web.bundle import styles


class _Page(NamedTuple):
    """`module` has the page's `show` and its `OPERATIONS`."""

    title: str
    path: str
    module: ModuleType
    show_sidebar: Callable[[Workspace], None] | None = sidebar.show_sidebar


_PAGES = (
    _Page("Overview", overview.PATH, overview, None),
    _Page("Network", "", network),
    _Page("Cutsets", "cutsets", cutsets),
    _Page("Step", "step", step),
    _Page("Why", "why", why),
    _Page("Race", "race", race),
    _Page("Trade-off", "trade-off", trade_off),
    _Page("Lessons", "lessons", lessons, lessons.show_sidebar),
    _Page("Exercises", "exercises", exercises, sidebar.show_for_exercises),
)
_OPERATIONS = {
    name: run
    for module in (*(page.module for page in _PAGES), export_dialog, sharing, teaching)
    for name, run in module.OPERATIONS.items()
}
_WARM_UP_DELAY_SECONDS = 2


@PAGES.drawing()
def show_app() -> None:
    st.set_page_config("cutsetviz", layout="wide", initial_sidebar_state=250)
    workspace = _workspace()
    routes = {page.path: _route(page, workspace) for page in _PAGES}
    route = st.navigation(list(routes.values()), position="top")
    is_asked_for = route.url_path or is_link(st.query_params.to_dict()) or _opening_source()
    navigation.note_arrival(route.url_path, may_be_first_visit=not is_asked_for)
    sharing.open_link(workspace)
    st.html(f"<style>{styles('app', 'frame')}</style>")
    is_first_visit = navigation.is_first_visit()
    if is_first_visit is None:
        return
    if is_first_visit:
        st.switch_page(routes[overview.PATH])
    with awaited_by_page():
        _show_frame_and_page(route, routes, workspace)
    _compile_kernels_in_background()


def _route(page: _Page, workspace: Workspace) -> st.Page:
    show = partial(_show_page, page.module.show, workspace)
    return st.Page(show, title=page.title, url_path=page.path, default=not page.path)


def _show_frame_and_page(route: st.Page, routes: dict[str, st.Page], workspace: Workspace) -> None:
    page = next(page for page in _PAGES if page.path == route.url_path)
    with st.container(key="unseen"):
        # Operations belong to what was on the screen when they were sent.
        bridge.exchange(workspace, st.session_state.get("shown", workspace), _OPERATIONS)
    if (path := navigation.destination(page.path)) is not None:
        st.switch_page(routes[path])
    tour = lessons.current_tour(workspace) if page.path == "lessons" else None
    shown = st.session_state.shown = tour.workspace if tour else workspace
    trials.supervise(shown)
    with st.container(key="header_buttons"):
        mount("header", {"path": tour.step.page.removeprefix("network") if tour else ""})
    if page.show_sidebar:
        with st.sidebar:
            page.show_sidebar(workspace)
    messages = st.container(key="messages")
    route.run()
    with messages:
        _show_messages(shown if shown.problem or shown.notices else workspace)
    frame.show_open_dialog(shown)


def _workspace() -> Workspace:
    if "workspace" not in st.session_state:
        workspace = Workspace(Opened(opening_example().project()))
        if source := _opening_source():
            with workspace.action():
                workspace = Workspace(_opened(source))
        st.session_state.workspace = workspace
    current: Workspace = st.session_state.workspace
    return current


def _opening_source() -> str | None:
    """The NETWORK that the command was given."""
    return os.environ.get(OPENING_NETWORK_VARIABLE)


def _opened(source: str) -> Opened:
    if source in example_keys() and not Path(source).is_file():
        return Opened(load_example(source).project())
    return open_project(read_bytes(Path(source)), source)


def _show_page(show: Callable[[Workspace], None], workspace: Workspace) -> None:
    try:
        show(workspace)
    except CancelledError:
        pass  # the errand's own notice says so, and offers to try again
    except CutsetvizError as error:
        show_text(str(error), "problem")


def _show_messages(workspace: Workspace) -> None:
    if workspace.problem:
        show_text(workspace.problem, "problem")
    for notice in workspace.notices:
        show_text(notice, "problem" if notice.startswith(ALARM) else "notice")
    if workspace.problem or workspace.notices:
        st.button("Dismiss", on_click=workspace.dismiss)


@cache
def _compile_kernels_in_background() -> None:
    """Once for the process, and after the first page, which does not need them."""

    def load() -> None:
        warm_up()
        keep_for_good()

    timer = threading.Timer(_WARM_UP_DELAY_SECONDS, load)
    timer.daemon = True
    timer.start()
