import io
from dataclasses import replace
from itertools import combinations

import networkx as nx
import pytest
from PIL import Image

import cutsetviz
from cutsetviz.errors import CutsetvizError
from cutsetviz.export.drawing.graph_layout import lay_out
from cutsetviz.export.graph import project_graph
from cutsetviz.export.pictures.graphs import graph_picture, network_picture, tree_picture
from cutsetviz.model.network import Network, Variable
from cutsetviz.model.project import Project
from tests.export.support import (
    EVERY_PRESET,
    csv_rows,
    dot_graph,
    example,
    parts,
    placed,
    svg_edge_counts,
    svg_groups,
    svg_roles,
    svg_texts,
)
from tests.shared_data import shared_path


def edges_of(project, cutset, form, **options):
    """The DOT file's edges by class, each between two labels."""
    picture = graph_picture(project_graph(project, cutset, form, **options))
    graph, found = dot_graph(picture["dot"]("slide").data), {}
    for edge in graph.edges():
        ends = tuple(graph.get_node(end).attr["label"] for end in edge)
        found.setdefault(edge.attr["class"], set()).add(ends)
    assert svg_edge_counts(picture["svg"]("slide").data) == {
        kind.replace(" ", "-"): len(edges) for kind, edges in found.items()
    }
    return found


def arcs_of(network):
    return {(parent, v.name) for v in network.variables for parent in v.parents}


@EVERY_PRESET
def test_the_network_shows_each_posterior_beside_its_state(preset):
    project, cutset, exact = parts(example("figure1"))
    file = network_picture(project, cutset, exact)["svg"](preset)
    texts = svg_texts(file.data)
    marginals = cutsetviz.infer(project.network, project.findings).marginals
    for name in "ABCDFG":
        for state, p in marginals[name].items():
            assert texts[texts.index(state) + 1] == f"{p:.1%}"
    roles = dict(zip(project.drawn.names, svg_roles(file.data).values(), strict=True))
    assert roles == dict.fromkeys("ACFG", "summed") | {
        "B": "cutset",
        "D": "cutset",
        "E": "evidence",
    }
    assert {"evidence", "cutset", "summed out"} <= set(texts)
    assert not file.notices


def test_the_posteriors_csv_has_every_digit():
    project = example("asia")
    rows = csv_rows(network_picture(*parts(project))["csv"]("slide").data)[1:]
    marginals = cutsetviz.infer(project.network, project.findings).marginals
    assert {(v, s): float(p) for v, s, p in rows} == {
        (v, s): p for v, states in marginals.items() for s, p in states.items()
    }


def test_the_moral_graph_marries_parents_and_fades_the_edges_of_fixed_variables():
    project, cutset, _ = parts(example("car"))
    found = edges_of(project, cutset, "moral")
    moral = nx.moral_graph(nx.DiGraph(arcs_of(project.drawn)))
    assert {frozenset(e) for edges in found.values() for e in edges} == set(
        map(frozenset, moral.edges)
    )
    assert found["link"] | found["link cut"] == arcs_of(project.drawn)
    fixed = {*project.findings, *(project.drawn.names[v] for v in cutset)}
    for kind, edges in found.items():
        assert all(bool(fixed.intersection(edge)) == kind.endswith("cut") for edge in edges)


def test_the_induced_graph_is_chordal_with_the_cutsets_width():
    project, cutset, _ = parts(example("car"))
    found = edges_of(project, cutset, "induced")
    induced = nx.Graph(edge for edges in found.values() for edge in edges)
    assert found["fill"]
    assert nx.chordal_graph_treewidth(induced) == project.cutset.w
    assert "fill" not in edges_of(project, cutset, "induced", turn=0)


def test_the_legend_explains_what_is_drawn_and_nothing_else():
    project, cutset, _ = parts(example("figure1"))
    bare = replace(project, findings={})
    assert project_graph(bare, ()).legend == ("summed",)
    assert project_graph(bare, (), "moral").legend == ("summed", "marriage")
    moral = project_graph(project, cutset, "moral")
    assert moral.legend == ("evidence", "cutset", "summed", "marriage", "cut")
    midway = graph_picture(project_graph(project, cutset, "induced", turn=2))
    words = {"order of summing out", "being summed out", "its neighbours", "removed edge"}
    assert words <= set(svg_texts(midway["svg"]("slide").data))
    assert "pale: removed edge" in midway["dot"]("slide").data.decode()
    assert "largest: width 1" in svg_texts(tree_picture(project, cutset)["svg"]("slide").data)


def test_conditioning_on_a_loop_cutset_leaves_a_forest():
    project, cutset, _ = parts(example("figure1"))
    picture = graph_picture(project_graph(project, cutset, "conditioned"))
    assert nx.is_forest(nx.Graph(list(dot_graph(picture["dot"]("slide").data).edges())))
    assert svg_texts(picture["svg"]("slide").data).count("B") == 3


def test_a_surviving_loop_is_marked_with_its_sink():
    project = example("figure1")
    only_d = [project.drawn.index("D")]
    loop = edges_of(project, only_d, "directed", shows_loop=True)["loop"]
    assert loop == {("A", "B"), ("A", "C"), ("B", "F"), ("C", "F")}
    assert project_graph(project, only_d, shows_loop=True).tags == {
        project.drawn.index("F"): "sink"
    }


def test_the_tree_has_the_engines_clusters_and_marks_those_over_the_bound():
    project = example("figure1")
    trace = cutsetviz.trace(project.network, project.findings, cutset=["D"])
    picture = tree_picture(project, [project.drawn.index("D")], bound=1)
    graph = dot_graph(picture["dot"]("slide").data)
    assert [node.attr["label"] for node in graph] == [", ".join(each) for each in trace.clusters]
    assert len(graph.edges()) == len(trace.edges)
    groups = svg_groups(picture["svg"]("slide").data)
    for c, cluster in enumerate(trace.clusters):
        assert ("dasharray" in groups[f"cluster-{c}"][0].get("style")) == (len(cluster) > 2)


@EVERY_PRESET
@pytest.mark.parametrize("key", cutsetviz.examples())
def test_the_examples_fit_every_preset_with_all_their_names(key, preset):
    project, cutset, _ = parts(example(key))
    assert graph_picture(project_graph(project, cutset, "moral"))["tex"](preset).notices == ()


def test_greyscale_has_no_colour():
    data = network_picture(*parts(example("figure1")))["png"]("greyscale").data
    red, green, blue = Image.open(io.BytesIO(data)).split()[:3]
    assert red.tobytes() == green.tobytes() == blue.tobytes()


def test_a_large_network_says_what_it_left_out_unless_it_may_grow():
    project = placed(cutsetviz.load(shared_path("paper/cpcs360b.erg.gz")))
    graph = project_graph(project, ())
    (notice,) = graph_picture(graph)["svg"]("paper").notices
    assert "360 of the 360 names" in notice
    whole = graph_picture(graph, is_whole=True)["svg"]("paper")
    assert set(project.drawn.names) <= set(svg_texts(whole.data))
    assert "has grown" in whole.notices[0]
    boxes = lay_out(graph, 400, 400, is_whole=True).boxes
    assert not any(a.overlaps(b) for a, b in combinations(boxes, 2))


@pytest.mark.parametrize("is_whole", [False, True])
def test_variables_on_one_spot_and_very_long_names_still_export(is_whole):
    variables = [Variable(name, "ab", (), [0.5, 0.5]) for name in ("x" * 300, "y")]
    network = Network(variables)
    project = Project(network, dict.fromkeys(network.names, (0.0, 0.0)))
    file = network_picture(*parts(project), is_whole)["svg"]("paper")
    assert len(svg_roles(file.data)) == 2
    assert file.notices


def test_a_network_too_wide_for_exact_inference_is_drawn_without_bars():
    picture = network_picture(example("asia"), (), "It needs 9 TB.")
    assert "csv" not in picture
    assert picture["svg"]("slide").notices == ("No posteriors are shown. It needs 9 TB.",)


def test_nothing_to_draw_is_refused():
    with pytest.raises(CutsetvizError, match="empty"):
        graph_picture(project_graph(Project(Network([])), ()))
    with pytest.raises(CutsetvizError, match="no cluster"):
        tree_picture(replace(example("sprinkler"), findings={}), range(4))
