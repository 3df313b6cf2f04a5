"""How the server's processors are shared: jobs take turns, and pages go before them."""

import os
import threading
from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager

_LONGEST_COURTESY_SECONDS = 0.03


class Queue:
    """At most `places` jobs run at once, in the order they asked. The caller holds the lock.

    A job may run for `head_start` seconds before it must join.
    """

    def __init__(self, places: int, turn_seconds: float, head_start: float = 0.0) -> None:
        self.places, self.turn_seconds, self.head_start = places, turn_seconds, head_start
        self._line: deque[object] = deque()

    def __len__(self) -> int:
        return len(self._line)

    def __contains__(self, job: object) -> bool:
        return job in self._line

    def join(self, job: object) -> None:
        self._line.append(job)

    def leave(self, job: object) -> None:
        if job in self._line:
            self._line.remove(job)

    def is_served(self, job: object) -> bool:
        return self._line.index(job) < self.places


# The kernels run without Python's lock. One processor is left for the pages.
SAMPLING = Queue(min(max((os.cpu_count() or 1) - 1, 1), 4), turn_seconds=1.0)
# What pages wait for. It holds Python's lock, so a second place would gain nothing. Nearly all of
# it is over within the head start, and never waits behind another user's long search.
ERRANDS = Queue(1, turn_seconds=0.25, head_start=0.25)


class _Pages:
    """Counts the pages being drawn, since a job's Python would hold them up on the GIL."""

    def __init__(self) -> None:
        self._changed = threading.Condition()
        self._drawing: set[int] = set()

    @contextmanager
    def drawing(self, is_drawing: bool = True) -> Iterator[None]:
        was_drawing = self._set(is_drawing)
        try:
            yield
        finally:
            self._set(was_drawing)

    def give_way(self) -> None:
        with self._changed:
            self._changed.wait_for(lambda: not self._drawing, _LONGEST_COURTESY_SECONDS)

    def _set(self, is_drawing: bool) -> bool:
        with self._changed:
            thread = threading.get_ident()
            was_drawing = thread in self._drawing
            (self._drawing.add if is_drawing else self._drawing.discard)(thread)
            self._changed.notify_all()
            return was_drawing


PAGES = _Pages()
