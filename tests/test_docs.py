import re
import shlex
from pathlib import Path
from urllib.parse import parse_qsl, urlsplit

import pytest

from cutsetviz.cli import main
from cutsetviz.formats.sources.examples import load_example
from cutsetviz.formats.stored.link import parse_query
from cutsetviz.teaching.lecture import STOPS
from tests.teaching.lessons.test_lessons import play

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def read(name):
    return (ROOT / name).read_text(encoding="utf-8")


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_local_link_leads_somewhere(page):
    targets = re.findall(r'(?:\]\(|src=")(?!http|#)([^)"#]+)', read(page))
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_map_of_the_paper_names_real_files():
    paths = re.findall(r"`([\w/]+\.py)`", read("docs/paper-map.md"))
    assert paths and all((ROOT / "cutsetviz" / path).exists() for path in paths)


def test_the_lecture_plan_has_the_apps_stops_and_its_links_open():
    text = read("docs/lecture.md")
    rows = re.findall(r"^\| \d+ \| \[(.*?)\].* \| (.*) \|$", text, re.MULTILINE)
    assert rows == [(stop.title, stop.point) for stop in STOPS]
    links = map(urlsplit, re.findall(r"^\[\d+\]: (.*)", text, re.MULTILINE))
    for stop, link in zip(STOPS, links, strict=True):
        project, view = parse_query(dict(parse_qsl(link.query)))
        assert (link.path, view) == (f"/{stop.page}", stop.view)
        assert project.drawn.names == load_example(stop.example).network.names


def test_the_readme_commands_run(tmp_path, monkeypatch):
    commands = re.findall(r"^cutsetviz (.*)", read("README.md"), re.MULTILINE)
    monkeypatch.chdir(tmp_path)
    assert [main(shlex.split(command)) for command in commands] == [0, 0]


def test_the_sample_lesson_plays(tmp_path):
    path = tmp_path / "sample.lesson.toml"
    path.write_text(re.search("```toml\n(.*?)```", read("docs/lessons.md"), re.DOTALL)[1])
    (_, asking), (_, reveal) = play(path)
    assert asking.text.endswith("is 2.")
    assert (reveal.outcome.true, reveal.broken) == (("No",), ())
