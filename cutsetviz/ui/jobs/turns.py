"""How the server's processors are shared: jobs take turns, and pages go before them."""

import os
import sys
import threading
from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field

from cutsetviz.inference.resources import usable_cores


@dataclass(eq=False)
class Queue:
    """At most `places` jobs run at once, in the order they asked. The caller holds the lock.

    A job may run for `head_start` seconds before it must join. At a checkpoint it waits up to
    `courtesy` seconds for the pages that are being drawn. `niceness` lowers its priority.
    """

    places: int
    turn_seconds: float
    head_start: float = 0.0
    courtesy: float = 0.0
    niceness: int = 0
    _line: deque[object] = field(default_factory=deque)

    def __len__(self) -> int:
        return len(self._line)

    def __contains__(self, job: object) -> bool:
        return job in self._line

    def adopt_thread(self) -> None:
        if sys.platform == "linux":  # elsewhere this would lower the whole server
            with suppress(OSError):
                os.nice(self.niceness)

    def join(self, job: object) -> None:
        self._line.append(job)

    def leave(self, job: object) -> None:
        if job in self._line:
            self._line.remove(job)

    def is_served(self, job: object) -> bool:
        return self._line.index(job) < self.places


# The kernels run without Python's lock. One processor is left for the pages. Much more niceness
# would starve a race on a busy computer.
SAMPLING = Queue(min(max(usable_cores() - 1, 1), 4), turn_seconds=1.0, courtesy=0.3, niceness=5)
# What pages wait for. It holds Python's lock, so a second place would gain nothing. Nearly all of
# it is over within the head start, and never waits behind another user's long search.
ERRANDS = Queue(1, turn_seconds=0.25, head_start=0.25, courtesy=0.05)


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

    def give_way(self, longest_seconds: float) -> None:
        with self._changed:
            self._changed.wait_for(lambda: not self._drawing, longest_seconds)

    def _set(self, is_drawing: bool) -> bool:
        with self._changed:
            thread = threading.get_ident()
            was_drawing = thread in self._drawing
            (self._drawing.add if is_drawing else self._drawing.discard)(thread)
            self._changed.notify_all()
            return was_drawing


PAGES = _Pages()
