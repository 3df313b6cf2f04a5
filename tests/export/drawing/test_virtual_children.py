from dataclasses import replace
from itertools import combinations

import pytest

from cutsetviz.export.drawing.graph_layout import lay_out
from cutsetviz.export.graph import project_graph
from tests.export.support import example


@pytest.mark.parametrize("key", ["sprinkler", "asia", "figure1"])
@pytest.mark.parametrize("has_bars", [True, False])
def test_the_boxes_hide_nothing_and_cost_no_detail(key, has_bars):
    def laid_out(project):
        bars = [[1 / size] * size for size in project.shown.sizes] if has_bars else None
        return lay_out(replace(project_graph(project, ()), bars=bars), 1200, 620)

    plain = example(key)
    likelihoods = {v.name: (0.8, 0.3, 0.1)[: len(v.states)] for v in plain.drawn.variables}
    before, layout = laid_out(plain), laid_out(replace(plain, likelihoods=likelihoods))
    assert (layout.level, layout.zoom) == (before.level, before.zoom)
    assert len(layout.boxes) == 2 * len(before.boxes)
    assert not any(a.overlaps(b) for a, b in combinations(layout.boxes, 2))
    assert layout.width * layout.zoom <= 1201 and layout.height * layout.zoom <= 621
    for box in layout.boxes:
        assert min(box.left, box.top, layout.width - box.right, layout.height - box.bottom) >= 0
