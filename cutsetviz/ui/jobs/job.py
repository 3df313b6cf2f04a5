"""Work that runs in the background, within the server's limits of time and memory."""

import logging
import threading
import time
from collections.abc import Iterator
from typing import Literal
from weakref import WeakSet

from cutsetviz.checkpoints import Supervisor, supervised
from cutsetviz.errors import CancelledError, CutsetvizError, TooLargeError
from cutsetviz.inference.budget import MEMORY_BUDGET
from cutsetviz.ui.jobs.turns import PAGES, SAMPLING, Queue

Status = Literal["waiting", "running", "paused", "done", "failed"]

JOB_MEMORY = MEMORY_BUDGET // 2
TIME_LIMIT = 600.0
LONGEST_PAUSE = 120.0
"""After this many seconds, a paused job loses its memory to one that is waiting for it."""

# Some loops reach a checkpoint every few microseconds.
_CHECK_SECONDS = 0.005
_MEMORY_POLL_SECONDS = 1.0

_changed = threading.Condition()
# Weak, so that the paused job of a user who has left holds nothing.
_given_memory: "WeakSet[Job]" = WeakSet()


class _Stopped(BaseException):
    """Unwinds a job's thread. No handler for the work's own errors may catch it."""


class Job(Supervisor):
    """Runs `steps` in turns. It can pause between two steps, and stop at any checkpoint.

    It starts only when its `memory`, with that of all unfinished jobs, fits MEMORY_BUDGET. It has
    a thread only while it is running or waiting.
    """

    def __init__(self, steps: Iterator[None], memory: int = 0, queue: Queue = SAMPLING) -> None:
        self.memory = memory
        self.error: CutsetvizError | None = None
        self.seconds = 0.0
        self._steps, self._queue = steps, queue
        self._is_done = self._has_thread = False
        self._is_waiting = not queue.head_start
        self._paused_at: float | None = time.monotonic()
        self._checked_at = self._turn_ends = 0.0

    @property
    def status(self) -> Status:
        if self.error or self._is_done:
            return "failed" if self.error else "done"
        if self._paused_at is not None:
            return "paused"
        return "waiting" if self._is_waiting else "running"

    @property
    def is_active(self) -> bool:
        return self.status in ("waiting", "running")

    def resume(self) -> None:
        with _changed:
            if self.status == "paused":
                self._paused_at = None
                if not self._has_thread:
                    self._has_thread = True
                    threading.Thread(target=self._work, name="cutsetviz job", daemon=True).start()

    def pause(self) -> None:
        with _changed:
            if self.is_active:
                self._paused_at = time.monotonic()
                _changed.notify_all()

    def cancel(self) -> None:
        """Stop for good, and give up the memory."""
        self._fail(CancelledError("Cancelled."))

    def wait(self, seconds: float | None = None) -> bool:
        """Whether the job's thread ends within this time."""
        with _changed:
            return _changed.wait_for(lambda: not self._has_thread, seconds)

    def checkpoint(self) -> None:
        if time.monotonic() - self._checked_at > _CHECK_SECONDS or self.error:
            self._check(may_pause=False)

    def idle(self) -> None:
        with _changed:
            self._leave_queue()
        self._checked_at = time.monotonic()
        if self.error:
            raise _Stopped

    def _work(self) -> None:
        self._queue.adopt_thread()
        self._checked_at = time.monotonic()
        while True:
            self._take_steps()
            with _changed:
                self._leave_queue()
                # It may have been resumed on its way out.
                if not self.is_active:
                    self._has_thread = False
                    self._release_if_over()
                    return

    def _take_steps(self) -> None:
        try:
            with supervised(self):
                while True:
                    self._check(may_pause=True)
                    next(self._steps)
        except _Stopped:
            pass
        except StopIteration:
            self._is_done = True
        except CutsetvizError as error:
            self._fail(error.with_traceback(None))
        except Exception as error:
            logging.getLogger(__name__).exception("A background job failed")
            self._fail(CutsetvizError(f"It failed unexpectedly: {error!r}"))

    def _check(self, may_pause: bool) -> None:
        """Pausing within a step could leave it holding a lock that other users need."""
        self.seconds += time.monotonic() - self._checked_at
        if self.seconds > TIME_LIMIT:
            self._fail(TooLargeError(f"It was stopped at the limit of {TIME_LIMIT:.0f} seconds."))
        must_queue = self.seconds >= self._queue.head_start
        with _changed:
            if self.seconds > self._turn_ends:
                self._leave_queue()
                self._turn_ends = self.seconds + self._queue.turn_seconds
            while True:
                if self.error or (may_pause and self._paused_at is not None):
                    raise _Stopped
                self._is_waiting = must_queue and not self._has_turn()
                if not self._is_waiting:
                    break
                _changed.wait(_MEMORY_POLL_SECONDS)
        if must_queue:
            PAGES.give_way(self._queue.courtesy)
        self._checked_at = time.monotonic()

    def _has_turn(self) -> bool:
        if self not in _given_memory:
            _stop_long_paused_jobs(until_free=self.memory)
            if self.memory > _free_memory():
                return False
            _given_memory.add(self)
        if self not in self._queue:
            self._queue.join(self)
        return self._queue.is_served(self)

    def _leave_queue(self) -> None:
        self._queue.leave(self)
        _changed.notify_all()

    def _fail(self, error: CutsetvizError) -> None:
        with _changed:
            if not self._is_done:
                self.error = self.error or error
            self._release_if_over()

    def _release_if_over(self) -> None:
        if (self.error or self._is_done) and not self._has_thread:
            self._steps = iter(())
            _given_memory.discard(self)
        _changed.notify_all()


def _free_memory() -> int:
    return MEMORY_BUDGET - sum(job.memory for job in _given_memory)


def _stop_long_paused_jobs(until_free: int) -> None:
    for job in list(_given_memory):
        is_forgotten = job._paused_at and time.monotonic() - job._paused_at > LONGEST_PAUSE
        if is_forgotten and not job._has_thread and _free_memory() < until_free:
            job._fail(TooLargeError("It was stopped while paused, as others needed its memory."))
