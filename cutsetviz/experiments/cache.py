"""A bounded cache that all users share, and that computes each value only once."""

import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from functools import partial, wraps
from typing import Any, ParamSpec, TypeVar

from cutsetviz.checkpoints import holding, long_work
from cutsetviz.errors import CancelledError, CutsetvizError

_Arguments = ParamSpec("_Arguments")
_Value = TypeVar("_Value")
_UNKNOWN = object()


@dataclass
class _Entry:
    lock: threading.Lock = field(default_factory=threading.Lock)
    value: Any = _UNKNOWN

    def filled(self, compute: Callable[[], object]) -> object:
        """If the thread that is computing is stopped, one that was waiting takes over."""
        with holding(self.lock):
            if self.value is _UNKNOWN:
                try:
                    self.value = compute()
                except CancelledError:
                    raise
                except CutsetvizError as error:
                    self.value = error.with_traceback(None)
        return self.value


def shared(
    size: int, activity: str | None = None
) -> Callable[[Callable[_Arguments, _Value]], Callable[_Arguments, _Value]]:
    """Like `lru_cache`, but a class that asks at one moment waits for one computation.

    A refusal is remembered too, since it may have taken long to reach. With an `activity`, the
    computation is `long_work`.
    """

    def decorate(compute: Callable[_Arguments, _Value]) -> Callable[_Arguments, _Value]:
        entries: OrderedDict[Hashable, _Entry] = OrderedDict()
        index_lock = threading.Lock()

        @wraps(compute)
        def look_up(*arguments: _Arguments.args, **named: _Arguments.kwargs) -> _Value:
            key = (compute, arguments, tuple(named.items()))
            with index_lock:
                entry = entries.setdefault(key, _Entry())
                entries.move_to_end(key)
                if len(entries) > size:
                    entries.popitem(last=False)
            if entry.value is _UNKNOWN:
                fill = partial(entry.filled, partial(compute, *arguments, **named))
                entry.value = long_work(activity, key, fill) if activity else fill()
            if isinstance(entry.value, CutsetvizError):
                raise entry.value.with_traceback(None)
            value: _Value = entry.value
            return value

        return look_up

    return decorate
