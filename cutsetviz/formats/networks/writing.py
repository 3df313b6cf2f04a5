"""The formats that can be written, and what each of them forces to change."""

from collections.abc import Callable, Iterable, Mapping
from functools import partial
from typing import NamedTuple

from cutsetviz.errors import CutsetvizError
from cutsetviz.formats.networks import bif, hugin, uai, xdsl, xmlbif
from cutsetviz.formats.parsing.draft import is_usable_point
from cutsetviz.formats.parsing.limits import MAX_BYTES
from cutsetviz.formats.parsing.problems import shown
from cutsetviz.formats.parsing.spelling import (
    c_identifier,
    identifier,
    one_line,
    quotable,
    renaming_notices,
    respelled,
)
from cutsetviz.model.network import Network
from cutsetviz.model.project import Positions


class WrittenFile(NamedTuple):
    """A file's text, to be saved as UTF-8, and what the format forced to change."""

    text: str
    notices: tuple[str, ...]


class _Writer(NamedTuple):
    title: str
    rename: Callable[[Network], Network]
    lines: Callable[[Network, Positions], Iterable[str]]
    parents_first: bool = False


def _spelled(variable: Callable[[str], str], state: Callable[[str], str]) -> partial[Network]:
    return partial(respelled, variable_name=variable, state_name=state)


_WRITERS = {
    "bif": _Writer("BIF", _spelled(quotable, quotable), bif.write),
    "xmlbif": _Writer("XMLBIF", _spelled(one_line, one_line), xmlbif.write),
    "net": _Writer("Hugin", _spelled(c_identifier, quotable), hugin.write),
    "xdsl": _Writer("GeNIe", _spelled(identifier, identifier), xdsl.write, parents_first=True),
    "uai": _Writer("UAI", uai.numbered, lambda network, _: uai.write(network)),
}
WRITABLE_FORMATS: Mapping[str, str] = {key: writer.title for key, writer in _WRITERS.items()}
_OTHER_EXTENSIONS = {"xml": "xmlbif", "bifxml": "xmlbif"}


def format_network(
    network: Network, extension: str, positions: Positions | None = None
) -> WrittenFile:
    """The network in the format of this extension, every probability at full precision."""
    writer = _writer(extension)
    if not network.variables:
        raise CutsetvizError("The network has no variables, so there is nothing to write.")
    written = writer.rename(network)
    notices = renaming_notices(network, written, writer.title)
    if _has_titles(network) and not _has_titles(written):
        notices.append(f"{writer.title} cannot hold titles, so they were left out.")
    points = {
        new: (float(positions[old][0]), float(positions[old][1]))
        for old, new in zip(network.names, written.names, strict=True)
        if positions and is_usable_point(positions.get(old))
    }
    if writer.parents_first and written.topological_order != tuple(range(len(written))):
        written = Network((written.variables[v] for v in written.topological_order), written.name)
        notices.append(f"{writer.title} needs parents first, so the variables were reordered.")
    text = "\n".join(writer.lines(written, points)) + "\n"
    if len(text.encode()) > MAX_BYTES:
        notices.append(f"The file is over {MAX_BYTES >> 20} MB, too large to be opened here again.")
    return WrittenFile(text, tuple(notices))


def _has_titles(network: Network) -> bool:
    return any(variable.title or variable.state_titles for variable in network.variables)


def _writer(extension: str) -> _Writer:
    key = extension.lower().removeprefix(".")
    key = _OTHER_EXTENSIONS.get(key, key)
    if key not in _WRITERS:
        named = f"the extension {shown('.' + key)}" if key else "no extension"
        raise CutsetvizError(
            f"A network cannot be written to a file with {named}. "
            f"Use one of {', '.join('.' + each for each in _WRITERS)}."
        )
    return _WRITERS[key]
