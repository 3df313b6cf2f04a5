import doctest
import io
import json
import os
import re
import shlex
import subprocess
import sys
from itertools import combinations
from pathlib import Path

import networkx as nx
import pytest

from cutsetviz import Network, Variable, infer, load
from cutsetviz.cli import main
from cutsetviz.cli.problem import cutset_names
from cutsetviz.formats.files import write_network
from cutsetviz.sampling.methods import METHODS
from cutsetviz.ui import launch

ROOT = Path(__file__).parents[2]
CASES = ROOT / "tests" / "cases"


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    """Runs a command line in an empty folder, and gives (status, output, errors)."""
    monkeypatch.chdir(tmp_path)

    def run(line, *more):
        try:
            status = main([*shlex.split(line), *map(str, more)])
        except SystemExit as stop:
            status = stop.code
        return status, *capsys.readouterr()

    return run


@pytest.fixture
def answer(run):
    def answer(line, *more):
        status, output, errors = run(line, *more, "--json")
        assert (status, errors) == (0, "")
        return json.loads(output, parse_constant=pytest.fail)

    return answer


def in_a_process(*words, **settings):
    command = [sys.executable, "-m", "cutsetviz", *map(str, words)]
    return subprocess.run(command, cwd=ROOT, stderr=subprocess.PIPE, timeout=120, **settings)


def test_the_manuals_commands_print_what_it_says(run):
    manual = (ROOT / "docs" / "cli.md").read_text(encoding="utf-8")
    sessions = re.findall(r"^\$ cutsetviz (.*)\n((?:(?!\$|```).*\n)*)", manual, re.MULTILINE)
    assert len(sessions) == manual.count("$ cutsetviz") > 0
    for line, promised in sessions:
        printed = "".join(run(line)[1:])
        assert doctest.OutputChecker().check_output(promised, printed, doctest.ELLIPSIS), printed


@pytest.mark.parametrize("method", METHODS)
def test_infer_has_the_contracts_keys_in_file_order(answer, method):
    result = answer(f"infer asia --evidence XRay=positive --method {method}")
    keys = "marginals log_p_evidence cutset samples seconds interval warnings"
    assert list(result) == [*keys.split(), "log_p_evidence_interval", "explanation"]
    shape = [(each.name, list(each.states)) for each in load("asia").variables]
    assert [(name, list(each)) for name, each in result["marginals"].items()] == shape
    assert result["marginals"]["XRay"] == {"positive": 1, "negative": 0}
    assert (result["log_p_evidence"] is None) == (
        METHODS[method].is_markov_chain or method == "ibp"
    )
    assert (result["explanation"] is not None) == (method == "auto")
    assert (result["interval"] is None) == (method in ("exact", "conditioning", "ibp"))


def test_the_flags_are_the_keywords_of_the_python_api(answer):
    flags = "--scan random --estimator histogram --burn-in 9 --start random --chains 7 --no-memo"
    keywords = {"scan": "random", "estimator": "histogram", "burn_in": 9, "start": "random"}
    expected = infer(load("car"), method="w-cutset", chains=7, **keywords).marginals
    assert answer(f"infer car --method w-cutset {flags}")["marginals"] == expected


def test_an_examples_own_evidence_is_not_used(answer):
    assert answer("infer sprinkler")["marginals"]["WetGrass"]["yes"] == pytest.approx(0.6471)


@pytest.mark.parametrize("method", [each for each in METHODS if each != "ibp"])
@pytest.mark.parametrize("case", ["underflow-many-findings", "zeros-block-gibbs-start"])
def test_a_hard_case_gets_the_right_answer_or_a_warning(answer, case, method):
    expected = json.loads((CASES / f"{case}.expected.json").read_text(encoding="utf-8"))
    Path("seen.json").write_text(json.dumps(expected["evidence"]), encoding="utf-8")
    result = answer(
        f"infer --evidence-file seen.json --method {method}", CASES / expected["network"]
    )
    stuck = any("chains disagree" in warning for warning in result["warnings"])
    assert stuck == (case == "zeros-block-gibbs-start" and method.endswith("gibbs"))
    for name, truth in {} if stuck else expected["marginals"].items():
        # Three half-widths are 5.2 standard errors.
        slack = 3 * max(result["interval"][name].values()) if result["interval"] else 0
        assert list(result["marginals"][name].values()) == pytest.approx(truth, abs=slack + 1e-9)


@pytest.mark.parametrize("choice", ["--loop", "--w 0", "--w 2", "--w 99"])
def test_a_cutsets_order_achieves_its_width(answer, choice):
    network, result = load("car"), answer(f"cutset car --evidence Winter=yes {choice}")
    assert sorted([*result["cutset"], *result["order"], "Winter"]) == sorted(network.names)
    arcs = nx.DiGraph(
        [(parent, each.name) for each in network.variables for parent in each.parents]
    )
    graph = nx.moral_graph(arcs).subgraph(result["order"]).copy()
    degrees = []
    for name in result["order"]:
        degrees.append(len(graph[name]))
        graph.add_edges_from(list(combinations(graph[name], 2)))
        graph.remove_node(name)
    assert max(degrees) == result["width"]


def test_a_traces_draws_are_the_exact_conditionals(answer):
    result = answer("trace asia --evidence XRay=positive --cutset Either,Cancer --samples 3")
    draws = [event for event in result["events"] if event["kind"] == "draw"]
    assert len(draws) == 6
    for draw in draws:
        given = [f"--evidence={name}={state}" for name, state in draw["given"].items()]
        truth = answer("infer asia --evidence XRay=positive", *given)["marginals"][draw["variable"]]
        assert draw["distribution"] == pytest.approx(truth)
        assert truth[draw["value"]] > 0


def test_a_traces_messages_name_their_clusters(answer):
    result = answer("trace figure1 --evidence E=e1 --cutset B,D")
    messages = [event for event in result["events"] if event["kind"] == "message"]
    assert len(messages) >= 6
    for message in messages:
        source, target = (set(result["clusters"][message[end]]) for end in ("source", "target"))
        assert set(message["separator"]) == source & target
        assert len(message["table"]) == 2


def test_names_may_hold_equals_signs_and_commas(answer):
    age = Variable("Age", ["<65", ">=65"], [], [0.8, 0.2])
    pair = Variable("x,y=z", ["a", "b"], ["Age"], [[0.5, 0.5], [0.1, 0.9]])
    write_network(Network([age, pair]), Path("odd.xmlbif"))
    assert answer("infer odd.xmlbif --evidence Age=>=65")["marginals"]["x,y=z"][
        "b"
    ] == pytest.approx(0.9)
    assert answer("infer odd.xmlbif --evidence 'x,y=z = a'")["marginals"]["x,y=z"]["a"] == 1
    assert answer("trace odd.xmlbif --cutset 'x,y=z, Age'")["cutset"] == ["Age", "x,y=z"]


def test_a_cutset_of_thousands_of_names_is_split():
    network = Network(Variable(f"V{k},x" if k % 2 else f"V{k}", "0", [], [1]) for k in range(2000))
    assert cutset_names(network, ",".join(network.names)) == list(network.names)


def test_a_file_comes_before_an_example_of_the_same_name(answer):
    Path("asia").write_bytes((ROOT / "sample_networks" / "sprinkler.bif").read_bytes())
    assert "WetGrass" in answer("infer asia")["marginals"]


def test_a_files_notices_are_warnings(run, answer):
    (notice,) = answer("infer", CASES / "rounded-row-sums.net")["warnings"]
    assert run("infer", CASES / "rounded-row-sums.net")[2] == f"cutsetviz: warning: {notice}\n"


def test_converting_keeps_the_network(run):
    assert run("convert asia asia.bif.gz") == (0, "", "")
    assert load("asia.bif.gz") == load("asia")


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("infre asia", "no command 'infre'. Did you mean 'infer'?"),
        ("infer", "required: NETWORK"),
        ("infer asai", "no file or example named 'asai'"),
        ("infer missing.bif", "missing.bif: The file does not exist"),
        ("infer .", "it is a directory"),
        ("infer asia --evidence Smoker", "the form VAR=STATE"),
        ("infer asia --evidence Smoker=maybe", "'Smoker' has no state 'maybe'"),
        ("infer asia --evidence Smoker=yes --evidence Smoker=no", "two states"),
        ("infer asia --evidence-file missing.evid", "missing.evid: The file does not exist"),
        ("infer asia --evidence TB=yes --evidence Either=no", "impossible"),
        ("infer asia --evidence TB=yes --evidence Either=no --method gibbs", "impossible"),
        ("cutset asia --evidence TB=yes --evidence Either=no --loop", "impossible"),
        ("trace asia --evidence TB=yes --evidence Either=no --loop", "impossible"),
        ("infer asia --method gibs", "Did you mean 'gibbs'?"),
        ("infer asia --method gibbs --samples 0", "'samples' must be"),
        ("infer asia --method gibbs --samples many", "--samples"),
        ("infer asia --method gibbs --seconds nan", "'seconds' must be"),
        ("infer asia --method gibbs --seconds inf", "'seconds' must be"),
        ("infer asia --method gibbs --seconds 1 --samples 5", "not allowed with"),
        ("infer asia --method gibbs --chains 0", "'chains' must be"),
        ("infer asia --method gibbs --chains 1000000000", "from 1 to 10,000"),
        ("infer asia --method gibbs --threads 0", "'threads' must be"),
        ("infer asia --method gibbs --seed -1", "'seed' must be"),
        ("infer asia --method gibbs --scan randm", "Did you mean 'random'?"),
        ("infer asia --method gibbs --estimator mean", "no estimator 'mean'"),
        ("infer asia --method gibbs --start zero", "no start 'zero'"),
        ("infer asia --method gibbs --burn-in -1", "'burn_in' must be"),
        ("infer asia --method gibbs --burn-in 500", "shorten the burn-in"),
        ("infer asia --evidence TB=yes --evidence Either=no --method ibp", "impossible"),
        ("infer asia --evidence TB=yes --evidence Either=no --method lw", "impossible"),
        ("exprot network asia", "Did you mean 'export'?"),
        ("reproduce", "required: -o"),
        ("cutset asia --w -1", "'w' must be"),
        ("cutset asia", "--loop --w is required"),
        ("trace asia --cutset Nobody", "no variable 'Nobody'"),
        ("trace asia --cutset TB --evidence TB=yes", "'TB' is observed"),
        ("convert asia out.foo", "'.foo'"),
        ("convert asia nowhere/out.bif", "does not exist"),
        ("app missing.bif", "does not exist"),
        ("--port 70000", "'port' must be"),
    ],
)
def test_bad_input_ends_with_status_2_and_leaves_nothing_behind(run, line, message):
    status, output, errors = run(line)
    assert (status, output, os.listdir()) == (2, "", [])
    assert message in errors


@pytest.mark.parametrize(
    ("line", "launched"),
    [
        ("", (None, "127.0.0.1", None, True)),
        ("asia --no-browser", ("asia", "127.0.0.1", None, False)),
        ("app --port 9000 --host localhost asia", ("asia", "localhost", 9000, True)),
    ],
)
def test_the_app_is_the_default_command(run, monkeypatch, line, launched):
    calls = []
    monkeypatch.setattr(launch, "launch", lambda *arguments: calls.append(arguments) or 7)
    assert (run(line)[0], calls) == (7, [launched])


def test_the_progress_bar_appears_on_a_terminal_only(run, monkeypatch):
    assert run("infer figure1 --method gibbs")[2] == ""
    terminal = io.StringIO()
    terminal.isatty = lambda: True
    with monkeypatch.context() as patch:
        patch.setattr(sys, "stderr", terminal)
        run("infer figure1 --method gibbs")
    assert "#] 100%" in terminal.getvalue()


def test_names_in_any_script_survive_an_ascii_terminal():
    network = CASES / "non-ascii-names.bif"
    settings = {"env": os.environ | {"PYTHONIOENCODING": "ascii"}, "stdout": subprocess.PIPE}
    table = in_a_process("infer", network, **settings)
    assert (table.returncode, table.stderr) == (0, b"")
    result = json.loads(in_a_process("infer", network, "--json", **settings).stdout)
    assert tuple(result["marginals"]) == load(network).names


def test_a_reader_that_has_left_is_no_error():
    reading, writing = os.pipe()
    os.close(reading)
    with os.fdopen(writing, "wb") as pipe:
        finished = in_a_process("infer", "asia", stdout=pipe)
    assert (finished.returncode, finished.stderr) == (0, b"")
