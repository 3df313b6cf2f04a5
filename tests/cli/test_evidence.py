"""Likelihoods and titles on the command line and in every export."""

import csv
import json
import math
import re
import runpy
import zipfile
from pathlib import Path

import pytest

from cutsetviz import infer, load
from cutsetviz.formats.stored.project import format_project
from cutsetviz.model.settings import Settings
from tests.cli.test_cli import answer, run  # noqa: F401
from tests.titled import IDENTIFIERS, TITLES, garden

# ruff: noqa: F811
UNSURE = "--likelihood Node1=0.8,0.3 --likelihood 'Hose on = 4, 1' --evidence 'Damp lawn=so'"
EVIDENCE, LIKELIHOOD = {"Node4": "State0"}, garden().likelihoods


@pytest.fixture(autouse=True)
def files(run):
    Path("unsure.json").write_text(format_project(garden()))
    Path("plain.json").write_text(format_project(garden(findings={}, likelihoods={})))


def expected():
    return infer(garden().drawn, EVIDENCE, likelihood=LIKELIHOOD)


def test_infer_answers_by_identifier_and_without_the_children(answer, run):
    result = answer(f"infer plain.json {UNSURE}")
    assert result["marginals"] == expected().marginals
    assert tuple(result["marginals"]) == IDENTIFIERS
    assert result["log_p_evidence"] == expected().log_p_evidence
    output = run(f"infer plain.json {UNSURE}")[1]
    assert output.count("observed") == 1 and "Report" not in output


def test_an_evidence_file_may_use_titles(answer):
    Path("seen.json").write_text('{"Damp lawn": "not so"}')
    result = answer("infer plain.json --evidence-file seen.json")
    assert result["marginals"]["Node4"] == {"State0": 0, "State1": 1}


def test_the_other_commands_take_them(answer):
    assert len(answer(f"cutset plain.json {UNSURE} --loop")["cutset"]) == 1
    events = answer(f"trace plain.json {UNSURE} --cutset Overcast")["events"]
    drawn = next(event["distribution"] for event in events if event["kind"] == "draw")
    assert drawn == pytest.approx(expected().marginals["Node1"])
    mixing = answer(f"mixing plain.json {UNSURE} --gibbs")
    assert sorted(mixing["order"]) == ["Node1", "Node2", "Node3"]
    assert answer("mixing plain.json --likelihood Node1=1,0 --cutset Node1")["tuples"] == 1


def test_the_error_of_a_race_is_over_the_real_variables(answer):
    race = answer(f"race plain.json {UNSURE} --racers gibbs --samples 400 --repeats 1")
    exact = expected().marginals
    ours = infer(garden().drawn, EVIDENCE, likelihood=LIKELIHOOD, method="gibbs", samples=400)
    errors = [(p - exact[n][s]) ** 2 for n in IDENTIFIERS[:3] for s, p in ours.marginals[n].items()]
    assert race["mse"]["gibbs"] == pytest.approx(math.fsum(errors) / 6)


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("Node1", "needs the form VAR=0.8,0.3"),
        ("Node1=0.8,x", "'x' is not a number"),
        ("Node1=", "'' is not a number"),
        ("Node1=0.8", "one number for each state"),
        ("Node1=-1,2", "gives 'State0' -1"),
        ("Node1=nan,2", "gives 'State0' nan"),
        ("Overcat=1,2", "Did you mean 'Overcast'"),
        ("Node1=1,2 --likelihood Overcast=1,2", "two likelihoods"),
        ("Node1=0,1 --evidence Node1=State0", "impossible"),
    ],
)
@pytest.mark.parametrize("command", ["infer", "cutset --loop", "race", "export tree -o t.svg"])
def test_a_bad_likelihood_is_bad_input(run, command, flags, message):
    status, output, errors = run(f"{command} plain.json --likelihood {flags}")
    assert (status, output) == (2, "") and message in errors


def test_a_saved_network_has_no_children(run):
    assert run("convert unsure.json out.net")[0] == 0
    assert load("out.net").names == IDENTIFIERS
    assert load("unsure.json") == garden().drawn


@pytest.mark.parametrize(
    ("figure", "extension"),
    [
        *((each, "tex") for each in ("network", "moral", "induced", "conditioned", "tree")),
        *(("steps", "tex"), ("map", "tex"), ("network", "dot"), ("tree", "dot")),
    ],
)
def test_pictures_show_titles_and_no_identifier(run, figure, extension):
    assert run(f"export {figure} unsure.json --cutset Overcast,Showers -o out.{extension}")[0] == 0
    text = Path(f"out.{extension}").read_text()
    assert any(title in text for title in TITLES) and not re.search(r"Node\d|State\d", text)


def test_a_picture_shows_the_likelihoods_and_its_caption_names_them(run):
    assert run(f"export network plain.json {UNSURE} --caption -o out.tex") == (0, "", "")
    text = Path("out.tex").read_text()
    assert "{0.8 : 0.3}" in text and "{uncertain}" in text
    assert "Hose on with likelihoods 4 : 1" in text and "4 variables" in text


def test_the_table_of_posteriors_keeps_its_columns_and_adds_the_titles(run):
    assert run("export network unsure.json -o out.csv")[0] == 0
    rows = list(csv.DictReader(Path("out.csv").read_text(encoding="utf-8-sig").splitlines()))
    assert [row["variable title"] for row in rows[::2]] == list(TITLES)
    exact = expected().marginals
    for row in rows:
        assert float(row["posterior"]) == pytest.approx(exact[row["variable"]][row["state"]])


def test_evidence_flags_replace_all_of_a_projects_evidence(run):
    assert run("export network unsure.json --evidence Node3=State0 --caption -o out.dot")[0] == 0
    assert "Evidence: Showers = so." in Path("out.dot").read_text()


def test_an_archive_reproduces_with_them(run, capsys):
    settings = Settings(determinism=0.3, varied="evidence", racers=("gibbs", "loop", "lw", "ibp"))
    Path("varied.json").write_text(format_project(garden(settings=settings)))
    assert run("export everything varied.json --samples 200 --repeats 6 -o all.zip")[0] == 0
    zipfile.ZipFile("all.zip").extractall("all")
    saved = json.loads(Path("all/data/results.json").read_text())
    assert saved["runs"][0]["arguments"]["likelihood"] == {"Node1": [0.8, 0.3], "Node2": [4, 1]}
    assert len({str(each["likelihood"]) for each in saved["errors"][0]["runs"]}) > 1
    assert runpy.run_path("all/reproduce.py")["main"]() == 0
    assert capsys.readouterr().out.count("the same") == 10
