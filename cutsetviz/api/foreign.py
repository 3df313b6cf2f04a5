"""A pgmpy or pyAgrum model as a network. Only its tables are read, so neither is imported."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from cutsetviz.errors import CutsetvizError
from cutsetviz.formats.parsing.draft import NetworkFile
from cutsetviz.formats.parsing.tables import MOST_ROUNDING, UNREMARKABLE_ROUNDING
from cutsetviz.model.names import listing
from cutsetviz.model.network import ROW_SUM_TOLERANCE, Floats, Network, Variable


class _Family(NamedTuple):
    """`table` has an axis for each parent and a last one for the variable, as ours do."""

    name: str
    states: list[str]
    parents: list[str]
    table: Floats
    title: str = ""


def foreign_network(model: Any) -> NetworkFile | None:
    """None if the object comes from neither library."""
    libraries = {each.__module__.partition(".")[0].lower() for each in type(model).__mro__}
    if "pgmpy" in libraries and hasattr(model, "get_cpds"):
        name, families = model.name, list(_of_pgmpy(model))
    elif "pyagrum" in libraries and hasattr(model, "cpt") and not hasattr(model, "utility"):
        name, families = model.propertyWithDefault("name", ""), list(_of_pyagrum(model))
    elif libraries & {"pgmpy", "pyagrum"}:
        raise CutsetvizError(
            f"A {type(model).__name__} is not a Bayesian network with tables. Give pgmpy's "
            "DiscreteBayesianNetwork, or pyAgrum's BayesNet."
        )
    else:
        return None
    rescaled = [each.name for each in families if _rounding(each) > UNREMARKABLE_ROUNDING]
    notices = [f"Rows that did not quite sum to 1 were rescaled in {listing(rescaled)}."]
    network = Network(map(_variable, families), str(name or "network"))
    return NetworkFile(network, {}, tuple(notices if rescaled else ()))


def _of_pgmpy(model: Any) -> Iterator[_Family]:
    cpds = {cpd.variable: cpd for cpd in model.get_cpds()}
    for node in model.nodes():
        if node not in cpds:
            raise CutsetvizError(f"'{node}' has no CPD. Add one, or fit the model to data.")
        if not hasattr(cpds[node], "state_names"):
            raise CutsetvizError(
                f"'{node}' has a {type(cpds[node]).__name__}. Every variable must be discrete, "
                "with a TabularCPD."
            )
    for node in model.nodes():
        cpd = cpds[node]
        parents, drawn = cpd.variables[1:], list(model.predecessors(node))
        if set(parents) != set(drawn):
            raise CutsetvizError(
                f"The CPD of '{node}' is given {listing(map(str, parents)) or 'nothing'}, but the "
                f"arcs into it come from {listing(map(str, drawn)) or 'nowhere'}."
            )
        for parent in parents:
            here, own = (list(each.state_names[parent]) for each in (cpd, cpds[parent]))
            if here != own:
                raise CutsetvizError(
                    f"The CPD of '{node}' lists the states of '{parent}' as "
                    f"{listing(map(str, here))}, but they are {listing(map(str, own))}."
                )
        table = np.moveaxis(np.array(cpd.values.tolist(), dtype=float), 0, -1)
        yield _Family(str(node), [*map(str, cpd.state_names[node])], [*map(str, parents)], table)


def _of_pyagrum(model: Any) -> Iterator[_Family]:
    for node in sorted(model.nodes()):
        variable, cpt = model.variable(node), model.cpt(node)
        # A copy, since `toarray` gives rubbish for a table that is computed, such as an OR.
        cpt = cpt.reorganize(list(cpt.names))
        # The array's axes are the reverse of `names`, which begins with the variable itself.
        parents, table = list(cpt.names[:0:-1]), np.array(cpt.toarray(), dtype=float)
        states = list(variable.labels())
        yield _Family(variable.name(), states, parents, table, variable.description())


def _rounding(family: _Family) -> float:
    return float(np.abs(family.table.sum(axis=-1) - 1).max(initial=0))


def _variable(family: _Family) -> Variable:
    """Both libraries accept rounded rows. Any that are further off, `Variable` refuses."""
    name, states, parents, table, title = family
    if not table.any():
        raise CutsetvizError(f"The table of '{name}' is all zeros. Fill it in first.")
    sums = table.sum(axis=-1, keepdims=True)
    is_rounded = (np.abs(sums - 1) <= MOST_ROUNDING) & (np.abs(sums - 1) > ROW_SUM_TOLERANCE)
    return Variable(name, states, parents, table / np.where(is_rounded, sums, 1), title)
