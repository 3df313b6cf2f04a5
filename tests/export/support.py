"""Projects to export, and readers for the exported files."""

import base64
import csv
import gzip
import io
import json
import re
import shutil
import subprocess
from xml.etree import ElementTree

import pygraphviz
import pytest

from cutsetviz.experiments import results
from cutsetviz.export.files import PRESETS
from cutsetviz.figures.layout import automatic_positions
from cutsetviz.formats.sources.examples import load_example
from cutsetviz.model.network import Network, Variable
from cutsetviz.model.project import CutsetChoice, Project

AWKWARD = ("<b>x</b>", 'a"b', "50%_$x$", "=1+1", "天气", "a\\N&amp;", "</script>")
SVG = "{http://www.w3.org/2000/svg}"
EVERY_PRESET = pytest.mark.parametrize("preset", PRESETS)


def example(key):
    return load_example(key).project()


def awkward_project():
    """Figure 1, with names that markup, TeX, Graphviz or a spreadsheet would act on."""
    figure = example("figure1")
    names = dict(zip(figure.drawn.names, AWKWARD, strict=True))
    variables = [
        Variable(names[v.name], ("@no", "$y$"), [names[p] for p in v.parents], v.table)
        for v in figure.drawn.variables
    ]
    positions = {names[name]: place for name, place in figure.positions.items()}
    cutset = CutsetChoice("own", own=(names["B"], names["D"]))
    return Project(Network(variables, "<i>odd</i>"), positions, {names["E"]: "$y$"}, cutset)


def placed(network):
    return Project(network, automatic_positions(network))


def parts(project):
    """The project with its cutset and its exact posterior."""
    return project, results.chosen_cutset(project), results.exact(project.network, project.evidence)


def svg_texts(data):
    return [each.text for each in ElementTree.fromstring(data).iter(f"{SVG}text")]


def svg_groups(data):
    return {each.get("id"): each for each in ElementTree.fromstring(data).iter(f"{SVG}g")}


def svg_roles(data):
    """By position, each variable's role."""
    found = (re.fullmatch(r"variable-(\d+)-(\w+)", name or "") for name in svg_groups(data))
    return {int(each[1]): each[2] for each in found if each}


def svg_edge_counts(data):
    return {
        name.removeprefix("edges-"): group[0].get("d").count("M")
        for name, group in svg_groups(data).items()
        if name and name.startswith("edges-")
    }


def svg_messages(data):
    found = (re.fullmatch(r"message-(\d+)-(\d+)-(\w+)", name or "") for name in svg_groups(data))
    return {f"{each[1]} {each[2]}": each[3] for each in found if each}


def dot_graph(data):
    return pygraphviz.AGraph(string=data.decode())


def csv_rows(data):
    return list(csv.reader(io.StringIO(data.decode("utf-8-sig"))))


def pdf_pages(data):
    return len(re.findall(rb"/Type\s*/Page\b", data))


def run_tool(name, *arguments, folder):
    """The project does not depend on TeX or Poppler, so their tests run only where they are."""
    if shutil.which(name) is None:
        pytest.skip(f"{name} is not installed")
    done = subprocess.run([name, *arguments], cwd=folder, capture_output=True, check=False)
    assert done.returncode == 0, done.stdout.decode(errors="replace")[-2000:]
    return done.stdout.decode(errors="replace")


def recording_in(page):
    """What a self-contained page plays."""
    letters = re.search('id="recording">(.*?)</script>', page)[1]
    return json.loads(gzip.decompress(base64.b64decode(letters)))["data"]
