"""Share links: a project and a view of it, in the query of a URL.

A link from any release must open in every later one. It is untrusted input: it holds the whole
project, and never the name of anything to be opened.
"""

import base64
import binascii
import re
import zlib
from collections.abc import Mapping
from dataclasses import asdict, dataclass
from typing import Any, Literal, get_args, get_type_hints
from urllib.parse import urlencode

from cutsetviz.errors import CutsetvizError, TooLargeError
from cutsetviz.formats.stored.project import format_project, parse_project
from cutsetviz.model.project import LARGEST_SEED, Project

VERSION = "1"
# Common proxies refuse a longer request line.
LONGEST_QUERY = 7800

_MOST_BYTES = 2**21
_MOST_ENTRIES = 200_000
_LARGEST_COUNT = 100_000
_DAMAGED = "The link is damaged or cut short. Ask for it again, or for the project file."


@dataclass(frozen=True)
class View:
    """Where the pages stand: the graph's form, the step, and the exercise.

    The step is `frame` frames after `sample` whole samples. `number` is the exercise's set.
    The tree is built up to `turn`, eliminating the variables at the positions `order` first.
    The Why page shows the picture `why` for the `variable` and `state` of these names.
    """

    form: Literal["directed", "moral", "induced", "conditioned", "build"] = "moral"
    mode: Literal["cutset", "gibbs", "blocked", "conditioning", "weighting", "propagation"] = (
        "cutset"
    )
    schedule: Literal["theorem", "plain"] = "theorem"
    side: Literal["tree", "map", "sum", "samples"] = "tree"
    sample: int = 0
    frame: int = 0
    exercise: Literal["loop", "smallest", "width", "messages", "conditional"] = "loop"
    source: Literal["generated", "current"] = "generated"
    number: int = 1
    turn: int = 0
    order: tuple[int, ...] = ()
    why: Literal["spread", "memory", "bill"] = "spread"
    variable: str = ""
    state: str = ""


def parse_view(fields: Mapping[str, object]) -> View:
    """The view from those of `fields` that belong to one."""
    values: dict[str, Any] = {}
    for name, kind in get_type_hints(View).items():
        text = _spelt(fields.get(name, getattr(View, name)))
        largest = LARGEST_SEED if name == "number" else _LARGEST_COUNT
        if kind is int and re.fullmatch("[0-9]{1,10}", text) and int(text) <= largest:
            values[name] = int(text)
        elif name == "order":
            if not re.fullmatch(r"([0-9]{1,5}(\.[0-9]{1,5}){0,999})?", text):
                raise CutsetvizError("'order' must be positions of variables, as in 2.0.1.")
            values[name] = tuple(int(each) for each in text.split(".") if each)
        elif kind is str or text in get_args(kind):
            values[name] = text
        else:
            allowed = ", ".join(get_args(kind)) or f"0 to {largest:,}"
            raise CutsetvizError(f"'{name}' must be one of {allowed}.")
    return View(**values)


def format_query(project: Project, view: View) -> str:
    """Raises TooLargeError if the project does not fit into a link."""
    query = ""
    if sum(variable.table.size for variable in project.drawn.variables) <= _MOST_ENTRIES:
        text = format_project(project).encode()
        packed = base64.urlsafe_b64encode(zlib.compress(text, 9)).decode().rstrip("=")
        changed = {
            key: _spelt(value) for key, value in asdict(view).items() if value != getattr(View, key)
        }
        query = (
            urlencode({"v": VERSION, **changed, "p": packed}) if len(text) <= _MOST_BYTES else ""
        )
    if not 0 < len(query) <= LONGEST_QUERY:
        raise TooLargeError("This network is too large for a link. Send its project file instead.")
    return query


def is_link(query: Mapping[str, str]) -> bool:
    return "v" in query or "p" in query


def parse_query(query: Mapping[str, str]) -> tuple[Project, View]:
    if "v" not in query or "p" not in query:
        raise CutsetvizError(_DAMAGED)
    if query["v"] != VERSION:
        raise CutsetvizError(
            f"The link is not of version {VERSION}, which this cutsetviz reads. Upgrade cutsetviz."
        )
    try:
        view = parse_view(query)
    except CutsetvizError as error:
        raise CutsetvizError(f"The link: {error}") from None
    return parse_project(_unpacked(query["p"]), "The link"), view


def _spelt(value: object) -> str:
    return ".".join(map(str, value)) if isinstance(value, list | tuple) else str(value)


def _unpacked(packed: str) -> bytes:
    if len(packed) > LONGEST_QUERY or not re.fullmatch("[A-Za-z0-9_-]+", packed):
        raise CutsetvizError(_DAMAGED)
    unpacker = zlib.decompressobj()
    try:
        data = unpacker.decompress(base64.urlsafe_b64decode(packed + "=="), _MOST_BYTES + 1)
    except (binascii.Error, zlib.error):
        raise CutsetvizError(_DAMAGED) from None
    # The file reader would unpack gzip as well, far beyond the limit of a link.
    if not unpacker.eof or not data.startswith(b"{"):
        raise CutsetvizError(_DAMAGED)
    return data
