import io
from dataclasses import replace

from PIL import Image

from cutsetviz.export.graph import project_graph
from cutsetviz.export.pictures.construction import frame_picture, frames_picture
from cutsetviz.export.pictures.graphs import graph_picture, tree_picture
from cutsetviz.figures.construction import Construction
from cutsetviz.model.evidence import Evidence
from cutsetviz.model.generators import GENERATORS
from cutsetviz.structure.elimination import adjusted_elimination
from tests.export.support import EVERY_PRESET, example, placed, svg_groups, svg_texts


@EVERY_PRESET
def test_a_frame_has_its_sentence_its_table_and_the_clusters_so_far(preset):
    project = example("asia")
    own = Construction(project.network, project.evidence, (), [project.drawn.index("Cancer")])
    texts = {}
    for position in (1, own.position_after(1)):
        file = frame_picture(project, own, position)["svg"](preset)
        texts[own.frames[position].kind] = svg_texts(file.data)
        assert own.frames[position].text in " ".join(svg_texts(file.data))
        assert not file.notices
    assert "P(Either | TB, Cancer)" in texts["marry"]
    assert {"This order: width 3 so far", "Best order found: width 2"} <= set(texts["eliminate"])


def test_the_animation_has_every_frame():
    project = example("sprinkler")
    construction = Construction(project.network, project.evidence, ())
    data = frames_picture(project, construction)["gif"]("paper").data
    assert Image.open(io.BytesIO(data)).n_frames == len(construction.frames) == 8


def test_a_fixed_sinks_table_is_shaded_in_the_conditioned_form():
    project = replace(example("sprinkler"), findings={})
    index = project.drawn.index
    graph = project_graph(project, [index("WetGrass")], "conditioned", shows_loop=True)
    assert set(graph.patch.others) == {index("Sprinkler"), index("Rain")}
    data = graph_picture(graph)["svg"]("slide").data
    assert "patch" in svg_groups(data) and "in one table" in svg_texts(data)
    assert project_graph(project, [], "conditioned", shows_loop=True).patch is None


def test_the_trees_legend_says_when_its_width_is_only_a_bound():
    network = (
        GENERATORS["multipartite"]
        .build({"roots": 12, "others": 18, "parents": 3, "findings": 0}, 0)
        .network
    )
    width = adjusted_elimination(network, Evidence(network, [])).width
    texts = svg_texts(tree_picture(placed(network), ())["svg"]("slide").data)
    assert f"largest: width at most {width}" in texts
