import io
import re
from dataclasses import replace
from itertools import islice

import numpy as np
import pytest
from PIL import Image

import cutsetviz
from cutsetviz.errors import CutsetvizError
from cutsetviz.export import recording
from cutsetviz.export.drawing.step import StepDrawer
from cutsetviz.export.files import PRESETS
from cutsetviz.export.moments import moments, position_of
from cutsetviz.export.pictures.steps import animation_picture, map_picture, step_picture
from cutsetviz.export.views.step import project_run
from cutsetviz.export.writers.animation import gif_file
from cutsetviz.figures.step_scene import step_scene
from cutsetviz.web.standalone import player_file
from tests.export.support import (
    EVERY_PRESET,
    example,
    parts,
    pdf_pages,
    recording_in,
    svg_messages,
    svg_texts,
)

PROJECT, _, EXACT = parts(example("figure1"))
RUN = project_run(PROJECT, "cutset", "theorem")
CONDITIONING = project_run(PROJECT, "conditioning", "theorem")


def draws(samples):
    events = cutsetviz.trace(
        PROJECT.network, PROJECT.findings, cutset=["B", "D"], samples=samples
    ).events
    return [event for event in events if event["kind"] == "draw"]


def starts(data):
    return [run["stretches"][0]["frames"] for run in data["runs"].values()]


def recorded(project):
    file = player_file(project, "cutset", "theorem")
    page = file.data.decode()
    return recording_in(page), page, file.notices


@EVERY_PRESET
def test_a_step_shows_the_engines_draw(preset):
    draw = draws(1)[0]
    picture = step_picture(PROJECT, RUN, EXACT, position_of(RUN, "draw", 1))
    texts = svg_texts(picture["svg"](preset).data)
    assert f"lands on {draw['variable']} = {draw['value']}" in " ".join(texts)
    assert {f"{p:.3f}" for p in draw["distribution"].values()} <= set(texts)


def test_a_step_shows_which_messages_are_stale():
    told = list(islice(moments(RUN), 30))
    position = next(k for k, moment in enumerate(told) if moment.frame.get("stale"))
    shown = svg_messages(step_picture(PROJECT, RUN, EXACT, position)["svg"]("slide").data)
    stale = {key for key, status in shown.items() if status == "stale"}
    assert stale == {f"{a} {b}" for a, b in told[position].frame["stale"]}


@pytest.mark.parametrize("origin", [0, 15])
def test_the_map_counts_the_chains_visits(origin):
    run, values = replace(RUN, origin=origin), [draw["value"] for draw in draws(20)]
    tuples = [sorted(values[k : k + 2]) for k in range(0, 40, 2)]
    texts = svg_texts(map_picture(run, position_of(run, "estimate", 20))["svg"]("slide").data)
    shares = [float(text.split()[1][:-1]) for text in texts if text.startswith("visited")]
    assert shares == [5 * tuples.count([b, d]) for b in ("b0", "b1") for d in ("d0", "d1")]
    assert "its share of the 20 samples" in " ".join(texts)


def test_a_step_beyond_the_end_and_a_map_of_too_many_tuples_are_refused():
    with pytest.raises(CutsetvizError, match="has only"):
        step_picture(PROJECT, CONDITIONING, EXACT, 999)
    with pytest.raises(CutsetvizError, match="1,024 tuples"):
        map_picture(project_run(example("car"), "gibbs", "theorem"), 0)


def test_the_pdf_and_the_gif_have_one_step_each_to_a_page_or_frame():
    steps = position_of(CONDITIONING, "estimate", 1) + 1
    picture = animation_picture(PROJECT, CONDITIONING, EXACT, 1)
    assert pdf_pages(picture["pdf"]("paper").data) == steps
    assert Image.open(io.BytesIO(picture["gif"]("paper").data)).n_frames == steps


def test_a_gif_frame_that_is_repainted_in_part_equals_one_painted_whole():
    preset = PRESETS["slide"]
    drawer = StepDrawer(PROJECT, RUN, step_scene(RUN, EXACT), preset)
    drawings = [drawer.draw(moment) for moment in islice(moments(RUN), 12)]
    patched, whole = (
        Image.open(io.BytesIO(gif_file(each, preset).data)) for each in (drawings, drawings[-1:])
    )
    patched.seek(11)
    assert np.array_equal(patched.convert("RGB"), whole.convert("RGB"))


def test_a_long_animation_stops_at_a_whole_sample_and_says_so():
    steps = position_of(CONDITIONING, "estimate", 1) + 1
    data, (notice,) = animation_picture(PROJECT, CONDITIONING, EXACT, 4, most_steps=steps + 2)[
        "pdf"
    ]("paper")
    assert pdf_pages(data) == steps
    assert "holds only 1 tuple" in notice


def test_the_player_holds_every_mode_and_refers_to_no_other_file():
    data, page, notices = recorded(PROJECT)
    assert set(data["runs"]) == {
        "cutset theorem",
        "cutset plain",
        "gibbs theorem",
        "blocked theorem",
        "conditioning theorem",
        "weighting theorem",
        "propagation theorem",
    }
    assert all(frames[-1]["kind"] == "estimate" for frames in starts(data))
    assert len(data["details"]) == 4 * (3 + 2 * 2)  # tuples, clusters and messages
    assert "all 4 tuples of conditioning" in notices[0]
    assert set(re.findall(r"https?://[\w./]+", page)) == {
        "http://www.w3.org/2000/svg",
        "http://www.w3.org/1998/Math/MathML",
    }


def test_the_player_is_bounded_and_says_what_it_left_out(monkeypatch):
    monkeypatch.setattr(recording, "_MOST_FRAMES", 40)
    monkeypatch.setattr(recording, "_MOST_TABLE_CHARACTERS", 5000)
    data, _, notices = recorded(example("car"))
    assert all(0 < len(frames) <= 40 for frames in starts(data))
    assert "40 steps of one sample" in notices[0]
    assert f"first {len(data['details'])} tables" in notices[1]
