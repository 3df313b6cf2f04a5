"""The format of the UAI inference competitions (.uai). It has no names."""

from collections.abc import Iterator

from cutsetviz.formats.networks import pyagrum
from cutsetviz.formats.parsing.draft import Draft
from cutsetviz.formats.parsing.limits import check_parent_count
from cutsetviz.formats.parsing.number_stream import (
    NumberStream,
    index_names,
    read_sizes,
    read_tables,
    read_variables,
)
from cutsetviz.formats.parsing.numerals import format_rows
from cutsetviz.formats.parsing.problems import LineError, shown
from cutsetviz.formats.parsing.spelling import renamed
from cutsetviz.model.network import Network


def read(text: str) -> Draft:
    stream, draft = NumberStream(text), Draft()
    _read_kind(stream)
    sizes = read_sizes(stream)
    names = index_names(len(sizes))
    for name, size in zip(names, sizes, strict=True):
        draft.declare(name, index_names(size), stream.line)
    count = stream.whole_number("the number of tables")
    if count > len(sizes):
        raise LineError(
            stream.line,
            f"The file has {count} tables for {len(sizes)} variables. A Bayesian network has "
            "one table for each variable.",
        )
    families = [_read_scope(stream, number, len(sizes)) for number in range(1, count + 1)]
    read_tables(stream, draft, families, sizes, names)
    titles = pyagrum.names_in_uai(text, count)
    draft.is_by_pyagrum = bool(titles)
    for family, title in zip(families, titles, strict=False):
        if not title.strip().isdecimal():  # it would pass for another variable's name
            draft.entitle(names[family[-1]], title)
    return draft


def write(network: Network) -> Iterator[str]:
    yield f"BAYES\n{len(network)}\n{' '.join(map(str, network.sizes))}\n{len(network)}"
    for family in network.families:
        yield " ".join(map(str, (len(family), *family)))
    for variable in network.variables:
        yield f"\n{variable.table.size}"
        yield from format_rows(variable.table)


def numbered(network: Network) -> Network:
    """The network as this format keeps it: variables and states go by their positions."""
    names, *states = ([str(k) for k in range(count)] for count in (len(network), *network.sizes))
    return renamed(network, names, states)


def _read_kind(stream: NumberStream) -> None:
    kind = stream.word("'BAYES'")
    if kind.upper() == "MARKOV":
        raise LineError(
            stream.line,
            "The file is a Markov network (MARKOV), which has no arcs or conditional tables. "
            "Only Bayesian networks (BAYES) can be read.",
        )
    if kind.upper() != "BAYES":
        raise LineError(stream.line, f"Expected 'BAYES', but found {shown(kind)}.")


def _read_scope(stream: NumberStream, number: int, variable_count: int) -> list[int]:
    size = stream.whole_number(f"the number of variables in table {number}")
    if size == 0:
        raise LineError(stream.line, f"Table {number} has no variables.")
    check_parent_count(f"table {number}", size - 1, stream.line)
    return read_variables(stream, size, variable_count, f"table {number}")
