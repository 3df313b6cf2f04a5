"""Telling a file's format: by its content first, since extensions mislead."""

import re
from collections.abc import Callable
from pathlib import PurePath

from cutsetviz.errors import CutsetvizError
from cutsetviz.formats.networks import (
    bif,
    dsc,
    dsl,
    ergo,
    hugin,
    netica,
    pyagrum,
    uai,
    unbbayes,
    xdsl,
    xmlbif,
)
from cutsetviz.formats.parsing.draft import Draft
from cutsetviz.formats.parsing.foreign import ELVIRA_STATEMENT, FOREIGN_EXTENSIONS, foreign_format
from cutsetviz.formats.parsing.problems import LineError, shown
from cutsetviz.formats.parsing.scanner import Scanner, Syntax
from cutsetviz.formats.parsing.xml_tree import parse_xml

Reader = Callable[[str], Draft]


def _read_xml(text: str) -> Draft:
    root = parse_xml(text)
    if root.tag == "smile":
        draft = xdsl.read(root)
        draft.is_by_pyagrum = pyagrum.wrote_xdsl(text)
        return draft
    if root.tag == "probmodelxml":
        raise foreign_format("pgmx")
    if root.tag in ("bif", "xmlbif", "network"):
        return unbbayes.read(root) if unbbayes.wrote(root) else xmlbif.read(root)
    raise LineError(
        root.line,
        f"The file is XML with the root element {shown(root.tag)}, but only XMLBIF (BIF) and "
        "GeNIe (smile) can be read.",
    )


_BY_EXTENSION: dict[str, Reader] = {
    "bif": bif.read,
    **dict.fromkeys(["xmlbif", "bifxml", "xml", "xdsl"], _read_xml),
    "net": hugin.read,
    "dsc": dsc.read,
    "dsl": dsl.read,
    **dict.fromkeys(["dne", "dnet"], netica.read),
    "uai": uai.read,
    "erg": ergo.read,
    "ergo": ergo.read,
}
NETWORK_EXTENSIONS = tuple(_BY_EXTENSION)

_BY_FIRST_WORD: dict[str, Reader] = {
    **dict.fromkeys(["network", "variable", "probability"], bif.read),
    **dict.fromkeys(["bayes", "markov"], uai.read),
    **dict.fromkeys(["net", "class", "node", "discrete", "potential"], hugin.read),
    "bnet": netica.read,
    "belief": dsc.read,
    "<": _read_xml,
}
_ELVIRA_FIRST_WORDS = {"bnet", "network", "graph", "idiagram", "iddiagram", "dan", "uid"}
_DSC_TYPE = re.compile(r"[;{]\s*type\s*:\s*discrete", re.IGNORECASE)
_FIRST_WORD = re.compile(r"\w+|\S")
_ANY_COMMENTS = Syntax(line_comments=("//", "%", "#"), word=_FIRST_WORD, string=_FIRST_WORD)


def split_filename(filename: str) -> tuple[str, str]:
    """The stem and the lower-case extension, looking through ".gz".

    >>> split_filename("nets/Asia.BIF.gz")
    ('Asia', 'bif')
    """
    path = PurePath(filename)
    if path.suffix.lower() == ".gz":
        path = PurePath(path.stem)
    return path.stem, path.suffix[1:].lower()


def choose_reader(text: str, extension: str) -> Reader:
    scanner = Scanner(text, _ANY_COMMENTS)
    first = scanner.match(_FIRST_WORD)
    if first is None:
        raise CutsetvizError("The file holds only comments.")
    word = first[0].lower()
    if word in _ELVIRA_FIRST_WORDS and "[DNET-" not in text[:200] and ELVIRA_STATEMENT.search(text):
        raise foreign_format("elv")
    if word == "net" and not scanner.sees("{"):  # Hugin's has no name
        return dsl.read
    if word in ("network", "node") and _DSC_TYPE.search(text):
        return dsc.read
    if word in _BY_FIRST_WORD:
        return _BY_FIRST_WORD[word]
    if extension in FOREIGN_EXTENSIONS:
        raise foreign_format(extension)
    if extension == "evid":
        raise CutsetvizError("The file holds evidence, not a network. Open its network first.")
    if word.isdecimal() and (extension != "uai" or "/*" in text):
        return ergo.read
    # The reader that the extension promises can say best what is wrong.
    if extension in _BY_EXTENSION:
        return _BY_EXTENSION[extension]
    raise CutsetvizError(
        f"The file starts with {shown(first[0])}, which fits no known network format. The "
        "formats are BIF, XMLBIF, DSC, Hugin .net, GeNIe .xdsl and .dsl, Netica .dne, UAI and Ergo."
    )
