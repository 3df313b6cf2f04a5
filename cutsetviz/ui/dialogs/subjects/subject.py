"""One thing that the Export dialog offers."""

from __future__ import annotations

from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from functools import partial
from typing import Any, TypeVar, cast

import streamlit as st

from cutsetviz.checkpoints import long_work
from cutsetviz.export.files import ExportedFile, Picture, PresetName

_Value = TypeVar("_Value")


@dataclass(eq=False)
class Subject:
    """`make` takes the value of the subject's `option`. `preview` stands in for a PNG it lacks.

    Give a `caption`, from export/caption.py, if that of `captions.py` would be wrong or too little.
    """

    name: str
    make: Callable[..., Picture]
    option: Callable[[], Any] | None = None
    preview: Subject | None = None
    caption: str | None = None
    _made: dict[Hashable, Any] = field(default_factory=dict)

    def picture(self, options: tuple[object, ...]) -> Picture:
        return self._kept(options, partial(self.make, *options))

    def file(
        self, options: tuple[object, ...], extension: str, preset: PresetName, caption: str = ""
    ) -> ExportedFile:
        from cutsetviz.export.pictures.common import captioned

        draw = partial(captioned(self.picture(options), caption)[extension], preset)
        return self._kept((options, extension, preset, caption), draw)

    def _kept(self, key: Hashable, work: Callable[[], _Value]) -> _Value:
        """The dialog reruns at every click."""
        if key not in self._made:
            self._made[key] = long_work("The export", (self, key), work)
        return cast(_Value, self._made[key])


Subjects = dict[str, Subject]
Pictures = dict[str, Callable[..., Subjects]]


def full_detail() -> bool:
    return st.toggle("Full detail", help="The page grows until all its text has room.")
