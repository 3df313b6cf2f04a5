import argparse
import re
import subprocess
import sys
from dataclasses import replace

import pytest

import cutsetviz
from cutsetviz.cli.export import add_command
from cutsetviz.errors import CutsetvizError
from cutsetviz.export.pictures.graphs import network_picture
from cutsetviz.formats.stored.project import format_project
from cutsetviz.model.project import CutsetChoice
from tests.export.support import csv_rows, example, parts, pdf_pages, svg_roles, svg_texts

BEGINNINGS = {
    "svg": b"<?xml",
    "pdf": b"%PDF",
    "png": b"\x89PNG",
    "tex": b"%",
    "gv": b"//",
    "html": b"<!doctype",
}


def main(words):
    parser = argparse.ArgumentParser()
    add_command(parser.add_subparsers())
    options = parser.parse_args(words)
    return options.run(options)


@pytest.fixture
def export(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(words, out):
        assert main(["export", *words.split(), "-o", out]) == 0
        return (tmp_path / out).read_bytes()

    return run


@pytest.mark.parametrize(
    ("figure", "extension"),
    [
        ("network", "PNG"),
        ("moral", "pdf"),
        ("induced", "tex"),
        ("tree", "gv"),
        ("steps", "html"),
        ("steps", "svg"),
        ("map", "svg"),
    ],
)
def test_a_network_alone_is_enough_and_the_extension_is_the_format(export, figure, extension):
    data = export(f"{figure} sprinkler", f"out.{extension}")
    assert data.startswith(BEGINNINGS[extension.lower()])


def test_evidence_and_w_choose_the_roles(export):
    roles = svg_roles(export("moral car --evidence Stalls=yes --w 2", "out.svg"))
    network = cutsetviz.load("car")
    cutset = cutsetviz.find_cutset(network, {"Stalls": "yes"}, w=2).cutset
    marked = {network.names[v]: role for v, role in roles.items() if role != "summed"}
    assert marked == dict.fromkeys(cutset, "cutset") | {"Stalls": "evidence"}


def test_a_saved_project_gives_the_apps_own_file(export, tmp_path):
    project = replace(example("asia"), cutset=CutsetChoice("w", 1))
    (tmp_path / "saved.json").write_text(format_project(project), encoding="utf-8")
    in_the_app = network_picture(*parts(project))["svg"]("paper").data
    assert export("network saved.json --preset paper", "out.svg") == in_the_app


def test_a_pdf_of_steps_has_one_page_if_one_step_is_asked_for(export):
    assert pdf_pages(export("steps sprinkler --mode conditioning --samples 1", "all.pdf")) > 1
    assert pdf_pages(export("steps sprinkler --step 2", "one.pdf")) == 1


def test_the_default_still_shows_the_value_drawn_and_not_the_one_tried_last(export):
    events = cutsetviz.trace(cutsetviz.load("figure1"), cutset=["B", "D"], seed=1).events
    draw = next(event for event in events if event["kind"] == "draw")
    tried = next(event for event in events if event["kind"] == "assign")
    assert tried["value"] != draw["value"]
    texts = svg_texts(export("steps figure1 --cutset B,D --seed 1", "out.svg"))
    assert f"B = {draw['value']}" in texts and f"B = {tried['value']}" not in texts


def test_a_race_runs_the_named_racers_for_the_named_length(export):
    words = "race figure1 --racers gibbs,lw --samples 400 --repeats 2"
    rows = [row for row in csv_rows(export(words, "out.csv")) if row[2] == "samples"]
    assert {row[1]: row[3] for row in rows} == {
        "Gibbs": "400",
        "Gibbs, predicted": "400",
        "Likelihood weighting": "400",
    }


def test_the_trade_off_has_its_four_charts(export):
    texts = svg_texts(export("trade-off sprinkler --seconds 0.01 --repeats 1", "out.svg"))
    assert {"Cutset size", "Samples per second", "MSE after 0.01 CPU seconds"} <= set(texts)
    assert "predicted" in texts


def test_an_option_of_another_figure_draws_a_warning(export, capsys):
    export("tree asia --repeats 3", "out.dot")
    assert "does not use --repeats" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("morel asia -o old.svg", "Did you mean 'moral'?"),
        ("race asia -o out.dot", "must end in"),
        ("network asia -o missing/out.svg", "does not exist"),
        ("network nowhere.bif -o old.svg", "does not exist"),
        ("network asia --evidence Smoker=maybe -o old.svg", "maybe"),
        ("network asia --evidence TB=yes --evidence Either=no -o old.svg", "impossible"),
        ("tree asia --cutset Smokr -o old.svg", "Smoker"),
        ("tree asia --cutset XRay --evidence XRay=positive -o old.svg", "observed"),
        ("tree asia --w -1 -o old.svg", "'w'"),
        ("steps asia --step 0 -o old.svg", "'step'"),
        ("steps asia --step 1 -o out.gif", "still picture"),
        ("map asia --mode weighting -o old.svg", "has no map"),
        ("map asia --mode propagation -o old.svg", "has no map"),
        ("race asia --seconds nan -o old.svg", "--seconds"),
        ("race asia --racers gibs -o old.svg", "gibbs"),
    ],
)
def test_bad_input_is_refused_and_writes_nothing(words, message, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "old.svg").write_text("kept")
    with pytest.raises(CutsetvizError, match=re.escape(message)):
        main(["export", *words.split()])
    assert [path.read_text() for path in tmp_path.iterdir()] == ["kept"]


IMPORTS = """
import importlib, sys

def check(module, *unwanted):
    importlib.import_module(f"cutsetviz.{module}")
    assert not (loaded := sys.modules.keys() & unwanted), f"{module} loads {loaded}"

from cutsetviz.cli.parser import _parse
_parse(["app"])
check("export.files", "numpy", "numba", "matplotlib", "scipy")
check("teaching.lessons.lesson", "numba", "matplotlib", "scipy")
check("web.standalone", "streamlit")
check("ui.shell", "matplotlib")
"""


def test_heavy_libraries_load_only_when_they_are_needed():
    """From the lightest module to the heaviest, so that one interpreter serves for all."""
    root = cutsetviz.__path__[0] + "/.."
    done = subprocess.run([sys.executable, "-c", IMPORTS], cwd=root, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
