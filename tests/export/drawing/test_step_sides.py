from dataclasses import replace

import pytest

from cutsetviz.experiments.checks import chain_warning
from cutsetviz.export.moments import moments, position_of
from cutsetviz.export.pictures.steps import animation_picture, map_picture, step_picture
from cutsetviz.export.views.step import project_run
from cutsetviz.web.standalone import player_picture
from tests.export.support import EVERY_PRESET, example, parts, pdf_pages, svg_texts

PROJECT, _, EXACT = parts(example("sprinkler"))


@EVERY_PRESET
@pytest.mark.parametrize("mode", ["gibbs", "blocked", "weighting"])
def test_the_samples_are_drawn_row_by_row(mode, preset):
    run = replace(project_run(PROJECT, mode, "theorem"), origin=20)
    texts = svg_texts(step_picture(PROJECT, run, EXACT, 0)["svg"](preset).data)
    for row in next(moments(run)).ledger["rows"]:
        cells = [*row["cells"], *([row["weight"]] if "weight" in row else [])]
        assert texts[texts.index(row["label"]) + 1 :][: len(cells)] == cells


@EVERY_PRESET
def test_the_brute_force_sum_is_drawn_with_both_costs(preset):
    run = project_run(PROJECT, "cutset", "theorem")
    position = position_of(run, "normalise", 1)
    texts = svg_texts(step_picture(PROJECT, run, EXACT, position, "sum")["svg"](preset).data)
    scene = next(moment.sum for moment in moments(run) if moment.frame["kind"] == "normalise")
    assert {way["operations"] for way in scene["ways"]} | {"by brute force"} <= set(texts)


def test_a_round_of_belief_propagation_has_a_page_for_each_step():
    run = project_run(PROJECT, "propagation", "theorem")
    pages = pdf_pages(animation_picture(PROJECT, run, EXACT, 1)["pdf"]("slide").data)
    assert pages == position_of(run, "estimate", 1) + 1


def test_every_export_of_a_stuck_chain_carries_the_warning():
    project, _, exact = parts(example("relays"))
    run = project_run(project, "gibbs", "theorem")
    text, still = chain_warning(run.plan, run.seed), step_picture(project, run, exact, 0)["svg"]
    assert text in " ".join(svg_texts(still("slide").data))
    animation = animation_picture(project, run, exact, 1, most_steps=2)["pdf"]
    for make in (
        still,
        map_picture(run, 0)["svg"],
        animation,
        player_picture(project, "gibbs")["html"],
    ):
        assert text in make("slide").notices
    healthy = project_run(project, "cutset", "theorem")
    assert not step_picture(project, healthy, exact, 0)["svg"]("slide").notices
