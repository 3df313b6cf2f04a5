"""Where long work lets a server hold it back or stop it. Without a server, nothing happens."""

from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from threading import Lock, RLock
from typing import TypeVar

Value = TypeVar("Value")

_IDLE_SECONDS = 0.05


class Supervisor:
    """Watches over the work of one thread. This one lets it do as it likes."""

    def checkpoint(self) -> None:
        """May wait, or raise to stop the work."""

    def idle(self) -> None:
        """The work is waiting for another thread. May raise to stop it."""

    def run(self, activity: str, key: Hashable, work: Callable[[], Value]) -> Value:
        return work()


_NOBODY = Supervisor()
_supervisor = ContextVar("supervisor", default=_NOBODY)


@contextmanager
def supervised(supervisor: Supervisor) -> Iterator[None]:
    token = _supervisor.set(supervisor)
    try:
        yield
    finally:
        _supervisor.reset(token)


def checkpoint() -> None:
    """For any loop that can take seconds. An exception may pass through here."""
    _supervisor.get().checkpoint()


def long_work(activity: str, key: Hashable, work: Callable[[], Value]) -> Value:
    """The result of `work`, which may be done in another thread. Equal keys mean the same work.

    `activity` begins a sentence, as "Exact inference" does. Raises CancelledError if the user
    will not wait.
    """
    return _supervisor.get().run(activity, key, work)


@contextmanager
def holding(lock: "Lock | RLock") -> Iterator[None]:
    """Take a lock without keeping the processor from the work that has it."""
    while not lock.acquire(timeout=_IDLE_SECONDS):
        _supervisor.get().idle()
    try:
        yield
    finally:
        lock.release()
