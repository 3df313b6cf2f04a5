"""Formats that are known but not read, and how to get a network out of each."""

import re

from cutsetviz.errors import CutsetvizError

_REFUSALS = {
    "elv": (
        "The file is in Elvira's format (.elv), which cannot be read. Export it as Hugin's .net "
        "with Elvira's translator, Elvira2Hugin."
    ),
    "pgmx": (
        "The file is in OpenMarkov's format (ProbModelXML, .pgmx), which cannot be read. In "
        "OpenMarkov, save it as Elvira (.elv). Then export that as Hugin's .net with Elvira's "
        "translator, Elvira2Hugin."
    ),
    "neta": (
        "The file is in Netica's binary format (.neta), which cannot be read. In Netica, save or "
        "export it as text (.dne)."
    ),
}
FOREIGN_EXTENSIONS = tuple(_REFUSALS)
# Elvira's files start like Netica's or BIF's, so only their statements tell them apart.
ELVIRA_STATEMENT = re.compile(
    r"[;{]\s*(?:kind-of-node|type-of-variable|default node states)\s*="
    r"|\(finite-states\)\s*[{;]|[;{}]\s*relation\s[\w\s]{1,2000}\{"
)


def foreign_format(extension: str) -> CutsetvizError:
    return CutsetvizError(_REFUSALS[extension])
