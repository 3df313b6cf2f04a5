import io
import json
import os
import runpy
import subprocess
import sys
import zipfile
from dataclasses import replace
from pathlib import Path

import pytest

import cutsetviz
from cutsetviz.experiments import results
from cutsetviz.experiments.race import Race
from cutsetviz.experiments.racers import Racer
from cutsetviz.experiments.sweep import Sweep
from cutsetviz.export.archive import archive_file
from cutsetviz.formats.stored.project import parse_project
from cutsetviz.model.evidence import unobserved
from cutsetviz.model.network import Network, Variable
from cutsetviz.model.settings import Settings
from cutsetviz.web.standalone import player_picture
from tests.export.support import example, parts, placed

SETTINGS = Settings(
    determinism=0.3,
    budget="samples",
    samples=600,
    seconds=0.01,
    repeats=2,
    varied="evidence",
    chains=3,
    burn_in=2,
    scan="random",
)
PROJECT = replace(example("sprinkler"), settings=SETTINGS, seed=7)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    project, cutset, exact = parts(PROJECT)
    problem = project.network, project.evidence
    racers = [Racer(key, unobserved(*problem)) for key in ("gibbs", "lw", "ais-bn", "ibp")]
    racers += [Racer(key, cutset) for key in ("loop", "cutset-lw", "conditioning")]
    experiments = [Race(*problem, racers, SETTINGS, 7), Sweep(*problem, racers[:1], SETTINGS, 7)]
    for experiment in experiments:
        list(experiment.steps(results.exact))
    file = archive_file(project, cutset, exact, experiments, player_picture(project), "paper")
    path = tmp_path_factory.mktemp("everything")
    zipfile.ZipFile(io.BytesIO(file.data)).extractall(path)
    return path


def test_it_holds_the_figures_the_data_and_the_project(folder):
    figures = {path.name for path in (folder / "figures").iterdir()}
    assert {
        "network.svg",
        "moral.tex",
        "tree.dot",
        "steps.pdf",
        "player.html",
        "race.png",
        "trade-off.pdf",
    } <= figures
    assert {"network.csv", "race.csv", "trade-off.csv"} <= set(os.listdir(folder / "data"))
    assert parse_project((folder / "project.cutsetviz.json").read_bytes(), "project") == PROJECT


def test_the_script_gives_the_same_numbers_from_the_public_api(folder):
    script = folder / "reproduce.py"
    assert "from cutsetviz" not in script.read_text()
    root = str(Path(cutsetviz.__file__).parents[1])
    done = subprocess.run(
        [sys.executable, script],
        env=os.environ | {"PYTHONPATH": root},
        capture_output=True,
        text=True,
    )
    lines = done.stdout.splitlines()
    assert done.returncode == 0, done.stdout + done.stderr
    # The exact answer, six racers twice, the sweep and the animation.
    assert len(lines) == 15 and all(line.endswith(": the same") for line in lines)


def test_the_script_notices_a_wrong_number(folder, tmp_path, capsys):
    for name in ("reproduce.py", "project.cutsetviz.json"):
        (tmp_path / name).write_bytes((folder / name).read_bytes())
    saved = json.loads((folder / "data" / "results.json").read_text(encoding="utf-8"))
    saved["runs"][1]["estimates"][0] += 1e-6
    (tmp_path / "data").mkdir()
    (tmp_path / "data" / "results.json").write_text(json.dumps(saved))
    assert runpy.run_path(str(tmp_path / "reproduce.py"))["main"]() == 1
    assert capsys.readouterr().out.count("DIFFERENT") == 1


def test_a_figure_that_cannot_be_made_is_named_in_the_readme():
    project = replace(placed(Network([Variable("A", "ab", (), [0.5, 0.5])])), findings={"A": "a"})
    file = archive_file(*parts(project), [], player_picture(project), "paper")
    archive = zipfile.ZipFile(io.BytesIO(file.data))
    assert "figures/network.svg" in archive.namelist()
    assert "tree is left out. Every variable is fixed" in archive.read("README.txt").decode()
