"""pyAgrum writes .uai and .xdsl with the first parent fastest, against the rules of both.

Versions 1.9 to 3.3.1 do. Its marks cannot prove that a file was not corrected afterwards, and
a later version may be right, so the file is read by the rules and the user is warned.
"""

import re
from collections.abc import Sequence

import numpy as np

from cutsetviz.formats.parsing.problems import ALARM
from cutsetviz.model.names import listing
from cutsetviz.model.network import Network, Variable

_XDSL_MARK = re.compile(r"""created by pyagrum|\bapp\s*=\s*["'](?:py)?agrum""", re.IGNORECASE)
_NAMED_SCOPE = re.compile(r"^[ \t]*[0-9][0-9 \t]*[ \t]# (.*)$", re.MULTILINE)
# People comment on scopes too, but only pyAgrum also leaves a blank after the sizes and indents
# each row by two. Editors remove the one or change the other, so either will do.
_UAI_LAYOUT = re.compile(r"\A\s*BAYES *\n[0-9]+ *\n[0-9 ]+ \n|\n *\n[0-9]+ *\n  [0-9]")


def wrote_xdsl(text: str) -> bool:
    return _XDSL_MARK.search(text) is not None


def names_in_uai(text: str, count: int) -> Sequence[str]:
    """The name that pyAgrum puts after each of the scopes, or none if it did not write the file."""
    names = _NAMED_SCOPE.findall(text) if _UAI_LAYOUT.search(text) else []
    return names if len(names) == count else []


def reversal_notices(network: Network, filename: str) -> list[str]:
    """Nothing, if no table depends on which parent changes fastest."""
    affected = [
        label
        for label, variable in zip(network.labels, network.variables, strict=True)
        if _depends_on_order(variable)
    ]
    if not affected:
        return []
    return [
        f"{ALARM} {filename} was written by pyAgrum, which (up to version 3.3.1 at least) writes "
        ".uai and .xdsl tables with the parents in reverse order. That affects "
        f"{listing(affected)}. In pyAgrum, save the network as XMLBIF (.bifxml), and open that "
        "file instead."
    ]


def _depends_on_order(variable: Variable) -> bool:
    rows = np.arange(variable.table.size // len(variable.states))
    other_order = rows.reshape(variable.table.shape[:-1], order="F").ravel()
    table = variable.table.reshape(len(rows), -1)
    return not np.array_equal(table, table[other_order])
