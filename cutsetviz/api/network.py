"""The network that users hold: the engine's, with its file's layout, a picture and a graph."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from cutsetviz.model import network as model
from cutsetviz.model.project import Positions

if TYPE_CHECKING:
    import networkx as nx


@dataclass(frozen=True, eq=False, init=False)
class Network(model.Network):
    """A validated, immutable Bayesian network. A notebook shows it as its picture."""

    def to_networkx(self) -> "nx.DiGraph":
        """A new graph of the arcs. Each node has its variable's `states`, `parents` and `table`."""
        import networkx as nx  # late, because it is slow to load

        graph = nx.DiGraph(name=self.name)
        for each in self.variables:
            graph.add_node(each.name, states=each.states, parents=each.parents, table=each.table)
        graph.add_edges_from((self.names[parent], self.names[child]) for parent, child in self.arcs)
        return graph

    def _repr_html_(self) -> str | None:
        from cutsetviz.api.pictures import network_html  # late, because Matplotlib is slow to load

        return network_html(self, layout_of(self)) if len(self) else None


def placed(network: model.Network, positions: Positions) -> Network:
    """The network, remembering where its file drew the variables."""
    held = Network(network.variables, network.name)
    object.__setattr__(held, "_layout", dict(positions))
    return held


def layout_of(network: model.Network) -> Positions:
    return getattr(network, "_layout", {})
