"""Networks that several of the engine's tests use."""

from functools import cache

import numpy as np

from cutsetviz.formats.files import read_network
from cutsetviz.model.evidence import Evidence
from cutsetviz.model.network import Network, Variable
from tests.shared_data import reference, shared_path


def binary_network(**parents):
    """Variables named by single letters, as in D="BC", with arbitrary positive tables."""
    rng = np.random.default_rng(0)
    return Network(
        Variable(name, "01", above, rng.dirichlet([4, 4], size=(2,) * len(above)))
        for name, above in parents.items()
    )


DIAMOND = binary_network(A="", B="A", C="A", D="BC")
FIGURE_1 = binary_network(A="", B="A", C="A", D="B", E="D", F="BC", G="DF")


def positions(network, names):
    return tuple(map(network.index, names))


def grid(rows, columns):
    def variable(row, column):
        above = [f"{r},{c}" for r, c in ((row - 1, column), (row, column - 1)) if min(r, c) >= 0]
        return Variable(f"{row},{column}", "01", above, np.full((2,) * (len(above) + 1), 0.5))

    return Network(variable(row, column) for row in range(rows) for column in range(columns))


@cache
def public_network(name):
    return read_network(shared_path(reference(name)["network"])).network


def public_case(name, number=2):
    """(network, evidence, the reference marginals)."""
    network, case = public_network(name), reference(name)["cases"][number]
    # References go by position for Ergo files, and by name for the others.
    by_key = case["marginals"]
    marginals = [by_key.get(name) or by_key[str(v)] for v, name in enumerate(network.names)]
    return network, Evidence.from_names(network, case["evidence"].items()), marginals
