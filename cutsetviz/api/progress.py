"""The progress of a long call: to the caller's function or, in a notebook, as a bar."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from cutsetviz.api.display import text
from cutsetviz.errors import CutsetvizError

Progress = Callable[[float], object]

_SECONDS_BETWEEN_UPDATES = 0.25


@contextmanager
def shown_progress(
    activity: str, progress: Progress | None = None
) -> Iterator[Callable[[float], Any]]:
    """Gives the function to call with the fraction done. Until the first call, the bar pulses."""
    if progress is not None and not callable(progress):
        raise CutsetvizError(f"'progress' must be a function of one number, not {progress!r}.")
    ipython = sys.modules.get("IPython")
    if progress or ipython is None or not hasattr(ipython.get_ipython(), "kernel"):
        yield progress or (lambda _: None)
        return
    output: Any = ipython.display.display(_bar(activity, None), raw=True, display_id=True)
    updated = time.monotonic()

    def update(fraction: float) -> None:
        nonlocal updated
        if time.monotonic() - updated >= _SECONDS_BETWEEN_UPDATES:
            output.update(_bar(activity, fraction), raw=True)
            updated = time.monotonic()

    try:
        yield update
    finally:
        output.update({"text/html": "", "text/plain": ""}, raw=True)


def _bar(activity: str, fraction: float | None) -> dict[str, str]:
    value, share = ("", "") if fraction is None else (f' value="{fraction:.3f}"', f"{fraction:.0%}")
    words = f"{activity}… {share}"
    return {"text/html": f"<progress{value}></progress> {text(words)}", "text/plain": words}
