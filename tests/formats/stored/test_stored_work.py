"""Project files and share links. The samples in tests/projects must open for ever."""

import base64
import gzip
import json
import random
import zlib
from dataclasses import replace
from pathlib import Path
from urllib.parse import parse_qsl

import pytest
from hypothesis import given

from cutsetviz.errors import CutsetvizError, TooLargeError
from cutsetviz.formats.opening import holds_evidence, open_project
from cutsetviz.formats.sources.examples import example_keys, load_example
from cutsetviz.formats.stored.link import View, format_query, parse_query
from cutsetviz.formats.stored.project import format_project, parse_project
from cutsetviz.model.generators import GENERATORS
from cutsetviz.model.project import CutsetChoice, Project
from cutsetviz.model.settings import Settings
from tests.oracle import problems

SAMPLES = Path(__file__).parents[2] / "projects"
VERSION_1 = (SAMPLES / "version-1.cutsetviz.json").read_bytes()
VERSION_2 = (SAMPLES / "version-2.cutsetviz.json").read_bytes()


def check_the_sample(project):
    assert project.drawn.name == "Sample"
    assert project.drawn.names == ("天气", 'a"b', "=1+1")
    assert project.drawn.variables[2].parents == ('a"b', "天气")
    assert project.drawn.variables[2].table[1, 0].tolist() == [0.5, 0.25, 0.25]
    assert project.positions == {"天气": (0, 0), 'a"b': (200, 0.5), "=1+1": (100, 130)}
    assert (project.findings, project.seed, project.story) == ({"=1+1": "high"}, 7, "A story.")
    assert project.cutset == CutsetChoice("own", 2, ("天气",))
    expected = (0.25, ("gibbs", "w1", "ibp"), "kl", "samples", 1.5, 5000, 3, "evidence", False)
    assert project.settings == Settings(*expected, 4, "random", "histogram", 10, "random", False)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_version_1_project_opens_whole(encoding):
    data = VERSION_1.decode().replace("\n", "\r\n").encode(encoding)
    check_the_sample(open_project(gzip.compress(data), "renamed.txt").project)
    assert not holds_evidence(data, "project.json")


def test_a_version_1_link_opens_whole():
    project, view = parse_query(dict(parse_qsl((SAMPLES / "version-1.link").read_text().strip())))
    check_the_sample(project)
    assert view == View("induced", mode="gibbs", schedule="plain", side="map", sample=12, frame=3)


def test_a_version_2_project_and_its_link_open_whole():
    link = dict(parse_qsl((SAMPLES / "version-2.link").read_text().strip()))
    for project in (open_project(VERSION_2, "p").project, parse_query(link)[0]):
        check_the_sample(project)
        assert project.likelihoods == {"天气": (0.1, 2.5)}
        assert project.drawn.labels == ("Weather", 'a"b', "=1+1")
        assert project.drawn.variables[2].state_labels[1] == "In <between>"
        assert format_project(project).encode() == VERSION_2


def test_only_a_likelihood_shuts_older_releases_out():
    titled = replace(parse_project(VERSION_2, "p"), likelihoods={})
    text = format_project(titled)
    assert (json.loads(text)["version"], json.loads(VERSION_2)["version"]) == (1, 2)
    assert parse_project(text.encode(), "p") == titled


@given(problems())
def test_projects_and_links_round_trip_bit_for_bit(problem):
    network, evidence, cutset = problem
    choice = CutsetChoice("own", 3, tuple(network.names[v] for v in cutset))
    project = Project(network, {network.names[0]: (0.1, -2.0)}, evidence.named(network), choice)
    assert parse_project(format_project(project).encode(), "p") == project
    view = View(sample=4, frame=2)
    assert parse_query(dict(parse_qsl(format_query(project, view)))) == (project, view)


def test_every_example_fits_a_link_and_a_large_network_does_not():
    for key in example_keys():
        project = load_example(key).project()
        assert parse_query(dict(parse_qsl(format_query(project, View()))))[0] == project
    grid = GENERATORS["grid"]
    with pytest.raises(TooLargeError, match="project file"):
        format_query(Project(grid.build(grid.paper_values, 0).network), View())


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"version": 3}, "version 3.*Upgrade"),
        ({"likelihoods": []}, "'likelihoods' in the file must be an object"),
        ({"likelihoods": {"x": [1, 1]}}, "no variable 'x'"),
        ({"likelihoods": {"天气": [1]}}, "likelihood of '天气' needs one number for each state"),
        ({"likelihoods": {"天气": [1, True]}}, "likelihood of '天气' gives"),
        ({"seed": -1}, "'seed' must be"),
        ({"evidence": {"天气": "snow"}}, "no state 'snow'"),
        ({"positions": {"天气": [0, float("nan")]}}, "position of '天气'"),
        ({"settings": {"chains": 10**6}}, "'chains' must be"),
        ({"cutset": {"kind": "own", "w": 1, "own": ["x"]}}, "no variable 'x'"),
    ],
)
def test_a_wrong_project_is_refused_by_name(change, message):
    with pytest.raises(CutsetvizError, match=f"p.json: .*{message}"):
        parse_project(json.dumps(json.loads(VERSION_1) | change).encode(), "p.json")


@pytest.mark.parametrize("sample", [VERSION_1, VERSION_2], ids=["1", "2"])
def test_only_our_own_error_comes_out_of_a_mutated_project(sample):
    rng = random.Random(0)
    scraps = [b"", b"null", b"[]", b"{}", b"1e999", b"true", b'"\\ud800"', b"9" * 400, b"[" * 5000]
    refused = 0
    for _ in range(3000):
        start = rng.randrange(len(sample))
        data = sample[:start] + rng.choice(scraps) + sample[start + rng.randrange(9) :]
        try:
            project = parse_project(data, "p")
            assert parse_project(format_project(project).encode(), "p") == project
        except CutsetvizError:
            refused += 1
    assert 2000 < refused < 3000


def packed(data):
    return base64.urlsafe_b64encode(zlib.compress(data, 9)).decode().rstrip("=")


@pytest.mark.parametrize(
    "change",
    [
        {"p": "sample_networks/asia.bif"},
        {"p": packed(VERSION_1)[:-9]},
        {"p": packed(b"{" + b" " * 2**22)},
        {"p": packed(gzip.compress(VERSION_1, mtime=0))},
        {"v": "2"},
        {"sample": "-1"},
        {"mode": "<b>"},
    ],
)
def test_a_bad_link_is_refused(change):
    with pytest.raises(CutsetvizError, match="link"):
        parse_query({"v": "1", "p": packed(VERSION_1)} | change)


def test_a_setting_that_a_file_lacks_has_its_default():
    document = json.loads(VERSION_1) | {"settings": {"repeats": 2}}
    assert parse_project(json.dumps(document).encode(), "p").settings == replace(
        Settings(memo=True), repeats=2
    )
