"""`show`, `save`, and how networks and posteriors display."""

import base64
import csv
import doctest
import gzip
import itertools
import json
import pickle
import re
import warnings
from functools import partial
from html.parser import HTMLParser

import networkx as nx
import pytest

from cutsetviz import CutsetvizError, Network, Variable, infer, load, race, save, show, sweep
from cutsetviz.cli import main
from cutsetviz.experiments.racers import label_of
from tests.test_architecture import ROOT
from tests.titled import TITLES, garden

FIGURE_1, SEEN = load("figure1"), {"E": "e1"}
NASTY = '<img src=x onerror="alert(1)">$a$&amp;'


class Parsed(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.words = [], ""
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.tags.append((tag, dict(attributes)))

    def handle_data(self, data):
        self.words += data

    def all(self, name):
        return [attributes for tag, attributes in self.tags if tag == name]


def picture_of(subject):
    (image,) = Parsed(subject._repr_html_()).all("img")
    return base64.b64decode(image["src"].partition(",")[2]).decode()


def recording(page):
    packed = re.search('id="recording">(.*?)<', page)[1]
    return json.loads(gzip.decompress(base64.b64decode(packed)))


def saved(subject, path, **options):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", UserWarning)
        save(subject, path, **options)
    return path.read_bytes()


def test_a_network_displays_as_its_picture_however_it_was_made():
    assert all(f">{name}<" in picture_of(FIGURE_1) for name in FIGURE_1.names)
    titled = Network(garden().drawn.variables)
    assert all(f">{title}<" in picture_of(titled) for title in TITLES)
    assert Network([])._repr_html_() is None


def test_a_loaded_network_is_an_immutable_network_that_pickles():
    assert isinstance(FIGURE_1, Network) and Network(FIGURE_1.variables) == FIGURE_1
    assert picture_of(pickle.loads(pickle.dumps(FIGURE_1))) == picture_of(FIGURE_1)
    with pytest.raises(AttributeError):
        FIGURE_1.name = "other"


def test_the_manuals_examples_run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    path = str(ROOT / "docs" / "python.md")
    failed, tried = doctest.testfile(path, False, encoding="utf-8", optionflags=doctest.ELLIPSIS)
    assert (failed, tried > 15) == (0, True)


def test_a_network_gives_its_graph():
    lonely = Variable("Z", "xyz", [], [0.2, 0.3, 0.5])
    graph = Network([*FIGURE_1.variables, lonely]).to_networkx()
    assert isinstance(graph, nx.DiGraph) and list(graph) == [*FIGURE_1.names, "Z"]
    assert set(graph.edges) == {(p, v.name) for v in FIGURE_1.variables for p in v.parents}
    assert graph.nodes["Z"] == {"states": ("x", "y", "z"), "parents": (), "table": lonely.table}


def test_a_posterior_displays_as_bars_of_its_numbers():
    result = infer(FIGURE_1, SEEN)
    html = result._repr_html_()
    shares = [100 * p for each in result.marginals.values() for p in each.values()]
    assert list(map(float, re.findall(r"width:([\d.]+)%", html))) == pytest.approx(shares, abs=0.05)
    assert "d024.4%" in Parsed(html).words and "±" not in html
    stuck = infer(load("asia"), {"XRay": "positive"}, method="gibbs")
    assert stuck.warnings[0] in Parsed(stuck._repr_html_()).words and "±" in stuck._repr_html_()


def test_a_large_posterior_folds_away_and_says_what_it_leaves_out():
    many = Network(Variable(f"V{k}", "ab", [], [0.5, 0.5]) for k in range(520))
    words = Parsed(infer(many)._repr_html_()).words
    assert "476 more" in words and "Another 20 are" in words


def test_names_stay_text_in_every_display():
    first = Variable(NASTY, [NASTY, "b"], [], [0.5, 0.5])
    network = Network([first, Variable("B", "ab", [NASTY], [[0.2, 0.8]] * 2)], NASTY)
    for subject in (network, infer(network), show(network)):
        html = subject._repr_html_()
        assert not any("onerror" in attributes for _, attributes in Parsed(html).tags)
    assert Parsed(infer(network)._repr_html_()).words.count(NASTY) == 2
    assert "$a$" not in infer(network)._repr_html_()  # or MathJax would take it for a formula


@pytest.mark.parametrize("name", ["a.bif", "a.xdsl", "a.net.gz", "a.uai"])
def test_saving_a_network_is_converting_it(tmp_path, name):
    assert main(["convert", "figure1", str(tmp_path / f"converted-{name}")]) == 0
    assert saved(FIGURE_1, tmp_path / name) == (tmp_path / f"converted-{name}").read_bytes()


def test_what_a_format_changes_is_a_warning(tmp_path):
    with pytest.warns(UserWarning, match="UAI"):
        save(FIGURE_1, str(tmp_path / "a.uai"))


@pytest.mark.parametrize(
    ("view", "extension"),
    [
        ("network", "csv"),
        ("network", "svg"),
        ("moral", "tex"),
        ("induced", "dot"),
        ("conditioned", "dot"),
        ("tree", "dot"),
        ("steps", "tex"),
        ("map", "tex"),
    ],
)
def test_a_saved_view_is_the_commands_file(tmp_path, view, extension):
    out = tmp_path / f"exported.{extension}"
    flags = "--evidence E=e1 --likelihood G=3,1 --cutset B,D --seed 3 --preset paper --caption"
    assert main(["export", view, "figure1", *flags.split(), "-o", str(out)]) == 0
    shown = show(FIGURE_1, SEEN, likelihood={"G": [3, 1]}, view=view, cutset=["B", "D"], seed=3)
    assert (
        saved(shown, tmp_path / f"a.{extension}", preset="paper", caption=True) == out.read_bytes()
    )


@pytest.mark.parametrize(
    ("view", "extension", "beginning"),
    [
        ("cutsets", "pdf", b"%PDF"),
        ("overview", "csv", b"sampler,event,run"),
        ("why", "png", b"\x89PNG"),
        ("memory", "csv", b"sampler,event,sample"),
        ("bill", "csv", b"sampler,event,spread"),
        ("tree", "gif", b"GIF"),
        ("step", "pdf", b"%PDF"),
    ],
)
def test_the_dialogs_other_pictures_are_saved(tmp_path, view, extension, beginning):
    shown = show(load("sprinkler"), {"WetGrass": "yes"}, view=view)
    assert beginning in saved(shown, tmp_path / f"a.{extension}", preset="paper")[:30]


@pytest.mark.parametrize("view", ["overview", "network", "cutsets", "step", "why"])
def test_the_frame_holds_the_page_that_is_saved(tmp_path, view):
    shown = show(FIGURE_1, SEEN, view=view)
    (frame,) = Parsed(shown._repr_html_()).all("iframe")
    assert frame["sandbox"] == "allow-scripts"
    assert frame["srcdoc"].encode() == saved(shown, tmp_path / "a.html")
    assert frame["srcdoc"].startswith("<!doctype html>")


def test_a_view_opens_where_it_was_asked_to():
    def cue(**arguments):
        (frame,) = Parsed(show(FIGURE_1, SEEN, **arguments)._repr_html_()).all("iframe")
        return recording(frame["srcdoc"])["cue"]

    assert cue(view="induced")["form"] == "induced"
    assert cue(view="map", mode="gibbs").items() >= {"side": "map", "mode": "gibbs"}.items()


@pytest.mark.parametrize(("view", "function"), [("race", race), ("trade-off", sweep)])
def test_a_view_of_an_experiment_runs_it_on_the_same_problem(monkeypatch, tmp_path, view, function):
    brief = partial(function, seconds=0.01, repeats=1)
    monkeypatch.setattr(f"cutsetviz.api.views.{function.__name__}", brief)
    shown = show(FIGURE_1, SEEN, likelihood={"G": [3, 1]}, view=view, cutset=iter("BCD"), seed=5)
    svg = saved(shown, tmp_path / "a.svg", caption=True).decode()
    assert all(words in svg for words in ("E = e1", "3 : 1", "Seed: 5"))
    assert (label_of("own") in svg) == (view == "race")


def test_a_view_that_cannot_be_made_says_why(tmp_path):
    view = show(FIGURE_1, SEEN, view="overview", cutset=[])
    assert "Choose another cutset" in Parsed(view._repr_html_()).words
    for name in ("a.html", "a.svg"):
        with pytest.raises(CutsetvizError, match="Choose another cutset"):
            save(view, tmp_path / name)


def test_a_result_is_saved_and_replayed_as_it_was_run(tmp_path):
    def guess(network, evidence, rng):
        return itertools.repeat({name: [0.5, 0.5] for name in network.names})

    result = race(FIGURE_1, SEEN, racers=["gibbs", guess], samples=200, repeats=1)
    rows = csv.DictReader(saved(result, tmp_path / "a.csv").decode("utf-8-sig").splitlines())
    curve = [row for row in rows if (row["chart"], row["series"]) == ("MSE per sample", "guess")]
    assert float(curve[-1]["y"]) == pytest.approx(result.mse["guess"])
    (frame,) = Parsed(show(result)._repr_html_()).all("iframe")
    assert frame["srcdoc"].encode() == saved(result, tmp_path / "a.html")
    assert recording(frame["srcdoc"])["data"]["whole"]["verdicts"] == list(result.verdicts)
    swept = sweep(FIGURE_1, SEEN, seconds=0.01, repeats=1)
    assert b"Cutset size" in saved(swept, tmp_path / "a.svg")
    assert recording(saved(swept, tmp_path / "a.html").decode())["view"] == "trade-off"


def test_what_cannot_be_saved_is_named_and_the_old_file_stays(tmp_path):
    old, view = tmp_path / "old.svg", show(FIGURE_1, SEEN, view="tree", cutset=list("ABCDFG"))
    old.write_text("old")
    for arguments, options, words in [
        ((view, old), {}, "no cluster tree"),
        ((show(FIGURE_1), tmp_path / "a.gif"), {}, r"must end in one of \.svg, .*\.html"),
        ((FIGURE_1, tmp_path / "a.docx"), {}, r"\.bif"),
        ((FIGURE_1, tmp_path / "absent" / "a.svg"), {}, "does not exist"),
        ((FIGURE_1, old), {"preset": "papr"}, "Did you mean 'paper'"),
        ((old, FIGURE_1), {}, "The path comes second"),
        ((FIGURE_1, None), {}, "'path' must be"),
    ]:
        with pytest.raises(CutsetvizError, match=words):
            save(*arguments, **options)
    assert (list(tmp_path.iterdir()), old.read_text()) == ([old], "old")


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"view": "cutset"}, "Did you mean 'cutsets'"),
        ({"mode": "gibs"}, "Did you mean 'gibbs'"),
        ({"evidence": {"E": "e9"}}, "no state 'e9'"),
        ({"evidence": {v.name: v.states[0] for v in FIGURE_1.variables}, "view": "why"}, "Retract"),
    ],
)
def test_show_refuses_bad_arguments_at_once(arguments, words):
    with pytest.raises(CutsetvizError, match=words):
        show(FIGURE_1, **arguments)
