"""Long work that a page waits for: it queues, shows how it is doing, and can be cancelled.

The work is a job, so it outlasts the rerun that any click causes, and the next run waits on.
"""

from __future__ import annotations

import time
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Generic, cast

import streamlit as st

from cutsetviz.checkpoints import Supervisor, Value, supervised
from cutsetviz.errors import CancelledError
from cutsetviz.ui.jobs.job import Job
from cutsetviz.ui.jobs.turns import ERRANDS, PAGES
from cutsetviz.ui.text import show_text

if TYPE_CHECKING:
    from streamlit.delta_generator import DeltaGenerator

_UNNOTICED_SECONDS = 0.5
_POLL_SECONDS = 0.2


class _Errand(Generic[Value]):
    def __init__(self, key: Hashable, work: Callable[[], Value]) -> None:
        def steps() -> Iterator[None]:
            self._value = work()
            yield

        self.key, self.began = key, time.monotonic()
        self.job = Job(steps(), queue=ERRANDS)
        self.job.resume()

    def wait_until_aged(self, seconds: float) -> bool:
        """Whether it is over by the time that it is this old."""
        return self.job.wait(self.began + seconds - time.monotonic())

    def result(self) -> Value:
        self.job.wait()
        if self.job.error:
            raise self.job.error.with_traceback(None)
        return self._value


class _Desk:
    """A user has one errand at a time. `cancelled` has the keys that they would not wait for."""

    def __init__(self) -> None:
        self.errand: _Errand[object] | None = None
        self.cancelled: set[Hashable] = set()

    def take_up(self, key: Hashable, work: Callable[[], Value]) -> _Errand[Value]:
        if self.errand is None or self.errand.key != key or self.errand.job.error:
            if self.errand:
                self.errand.job.cancel()
                self.errand.job.wait()  # the two may work on the same thing
            self.errand = _Errand(key, work)
        return cast(_Errand[Value], self.errand)

    def drop(self) -> None:
        if self.errand:
            self.errand.job.cancel()

    def cancel(self, key: Hashable) -> None:
        self.cancelled.add(key)
        self.drop()


@st.cache_resource(scope="session", on_release=_Desk.drop, show_spinner=False)
def _desk() -> _Desk:
    return _Desk()


class _Waiter(Supervisor):
    """Waits in `place`, for one run of a page or of a dialog."""

    def __init__(self, place: DeltaGenerator, is_dialog: bool) -> None:
        self._place, self._is_dialog, self._waits = place, is_dialog, 0
        self.refused: dict[Hashable, str] = {}

    def run(self, activity: str, key: Hashable, work: Callable[[], Value]) -> Value:
        desk = _desk()
        if key in desk.cancelled:
            self.refused[key] = f"{activity} was cancelled."
            raise CancelledError(self.refused[key])
        errand = desk.take_up(key, work)
        # During its head start the errand is part of drawing the page, and other jobs give way.
        errand.wait_until_aged(ERRANDS.head_start)
        with PAGES.drawing(False):
            if not errand.wait_until_aged(_UNNOTICED_SECONDS):
                self._wait_in_view(activity, errand)
        desk.errand = None
        return errand.result()

    def _wait_in_view(self, activity: str, errand: _Errand[Value]) -> None:
        self._waits += 1
        with self._place.container(horizontal=True, vertical_alignment="center"):
            line = st.empty()
            # A click within a dialog cannot interrupt its run, but closing it does.
            if not self._is_dialog:
                key = f"cancel-{self._waits}"
                st.button("Cancel", key=key, on_click=_desk().cancel, args=(errand.key,))
        advice = " Close this window to cancel." if self._is_dialog else ""
        while True:
            progress = f"is under way ({time.monotonic() - errand.began:.0f} s)"
            if errand.job.status == "waiting":
                progress = "is waiting for its turn on the server"
            with line:  # Streamlit starts any rerun here
                show_text(f"{activity} {progress}.{advice}", "progress")
            if errand.job.wait(_POLL_SECONDS):
                break
        self._place.empty()


@contextmanager
def awaited_by_page() -> Iterator[None]:
    """Around a whole run. At its end, what the page no longer asks for is forgotten."""
    place = st.container(key="errand").empty()
    waiter = _Waiter(place, is_dialog=False)
    with supervised(waiter):
        yield
    desk = _desk()
    desk.drop()
    desk.cancelled = set(waiter.refused)
    if waiter.refused:
        with place.container(horizontal=True, vertical_alignment="center"):
            show_text(" ".join(waiter.refused.values()), "progress")
            st.button("Try again", key="retry", on_click=desk.cancelled.clear)


@contextmanager
def awaited_by_dialog() -> Iterator[None]:
    place = st.container(key="dialog_errand").empty()
    with supervised(_Waiter(place, is_dialog=True)):
        yield
