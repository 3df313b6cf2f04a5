"""A small project with titles and uncertain findings. No identifier occurs in any title."""

from dataclasses import replace

from cutsetviz.formats.sources.examples import load_example
from cutsetviz.model.network import Network, Variable
from cutsetviz.model.project import Project

TITLES = ("Overcast", "Hose on", "Showers", "Damp lawn")
IDENTIFIERS = ("Node1", "Node2", "Node3", "Node4")


def garden(**changes):
    """The sprinkler's diamond, from Node1 down to Node4. The states are State0 and State1."""
    plain = load_example("sprinkler").project()
    variables = [
        Variable(
            IDENTIFIERS[v],
            ("State0", "State1"),
            [IDENTIFIERS[p] for p in plain.drawn.parents[v]],
            variable.table,
            TITLES[v],
            ("so", "not so"),
        )
        for v, variable in enumerate(plain.drawn.variables)
    ]
    places = [plain.positions[name] for name in plain.drawn.names]
    project = Project(
        Network(variables, "Garden"),
        dict(zip(IDENTIFIERS, places, strict=True)),
        {"Node4": "State0"},
        likelihoods={"Node1": (0.8, 0.3), "Node2": (4.0, 1.0)},
    )
    return replace(project, **changes)
