from dataclasses import replace

import numpy as np
import pytest

from cutsetviz.cli import main
from cutsetviz.errors import CutsetvizError, ImpossibleEvidenceError
from cutsetviz.figures.pages.network import network_data
from cutsetviz.formats.stored.link import View
from cutsetviz.inference.support import require_possible
from cutsetviz.model.project import CutsetChoice, Project
from cutsetviz.web.standalone import VIEWS, view_file, view_html
from tests.export.support import example, recording_in


def test_every_recorded_finding_has_the_answer_that_the_app_gives():
    project = example("sprinkler")
    answers = recording_in(view_html(project, "network"))["answers"]
    assert len(answers) == 3**4
    for key, answer in answers.items():
        pairs = zip(project.drawn.variables, key.split(","), strict=True)
        changed = replace(project, findings={v.name: v.states[int(s)] for v, s in pairs if s})
        if isinstance(answer, str):
            with pytest.raises(ImpossibleEvidenceError):
                require_possible(changed.network, changed.evidence)
            continue
        live = network_data(changed)
        assert answer["status"] == live["status"]
        np.testing.assert_allclose(answer["posteriors"], live["posteriors"], atol=1.1e-6)


@pytest.mark.parametrize("name", VIEWS)
def test_the_command_writes_each_view(name, tmp_path):
    figure, out = name.replace("step", "steps"), tmp_path / "page.html"
    quick = ["--seconds", "0.01", "--repeats", "1"] * (name in ("race", "trade-off"))
    # A network may follow the options.
    assert main(["export", figure, "-o", str(out), *quick, "sprinkler"]) == 0
    page = out.read_text(encoding="utf-8")
    assert recording_in(page)
    assert ('id="plotly"' in page) == bool(quick)


def test_a_project_needs_no_positions_and_progress_reaches_its_end():
    fractions = []
    page = view_html(Project(example("sprinkler").drawn), "cutsets", progress=fractions.append)
    assert len({(node["x"], node["y"]) for node in recording_in(page)["graph"]["nodes"]}) == 4
    assert fractions == sorted(fractions) and fractions[-1] == 1


def test_a_larger_network_says_what_its_page_lacks():
    car = example("car")
    assert "this evidence only" in view_file(car, "network").notices[0]
    assert "cutset of your own" in view_file(car, "cutsets").notices[0]


@pytest.mark.parametrize(
    ("project", "name", "view", "message"),
    [
        (example("asia"), "cutset", View(), "Did you mean 'cutsets'"),
        (example("asia"), "cutsets", View(order=(99,)), "position 99"),
        (example("wells"), "overview", View(), "has room for 20 variables"),
        (replace(example("asia"), cutset=CutsetChoice("gibbs")), "overview", View(), "has all"),
        (replace(example("asia"), findings={"TB": "yes", "Either": "no"}), "why", View(), "imposs"),
    ],
    ids=["name", "order", "large", "gibbs", "impossible"],
)
def test_what_cannot_be_shown_is_refused(project, name, view, message):
    with pytest.raises(CutsetvizError, match=message):
        view_html(project, name, view)
