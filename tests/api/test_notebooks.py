"""The notebooks in docs/, run by a real kernel."""

import re
import signal

import pytest

from tests.api.notebooks import executed, notebook_of, outputs, read


def verdicts(notebook):
    printed = "".join(each.text for each in outputs(notebook) if each.output_type == "stream")
    return re.findall(r"^(?:They agree|Not yet)\.$", printed, re.MULTILINE)


@pytest.mark.parametrize("name", ["tour", "homework"])
def test_a_notebook_is_stored_without_outputs(name):
    assert read(name).cells and not outputs(read(name))


def test_the_homework_passes_its_checks_only_once_it_is_solved(tmp_path):
    notebook = read("homework")
    solutions = re.findall("```python\n(.*?)```", notebook.cells[-1].source, re.DOTALL)
    sources = [cell.source for cell in notebook.cells if cell.cell_type == "code"]
    checks = [each.rpartition("\n")[2] for each in sources if each.startswith("def my_")]
    solved = [*solutions, *checks, f"{sources[-1]}.warnings"]
    done = executed(notebook_of(*sources, *solved), tmp_path)
    assert verdicts(done) == ["Not yet."] * 2 + ["They agree."] * 2
    unsolved_race = done.cells[len(sources) - 1].outputs[-1].data["text/html"]
    assert unsolved_race.count("Warning:</b> my_") == 2
    assert done.cells[-1].outputs[-1].data["text/plain"] == "()"


def test_a_long_call_shows_its_progress_and_yields_to_the_stop_button(tmp_path):
    notebook = notebook_of(
        "import cutsetviz as cv\ngrid = cv.load('grid')",
        "cv.race(grid, seconds=60)",
        "cv.race(grid, samples=100, repeats=1).samples",
    )
    shares = []

    def stop_once_it_has_begun(client, message):
        html = message["content"].get("data", {}).get("text/html", "")
        if (found := re.search('<progress value="(.*?)"', html)) and not shares:
            shares.append(float(found[1]))
            client.km.provisioner.process.send_signal(signal.SIGINT)

    done = executed(
        notebook, tmp_path, stop_once_it_has_begun, allow_error_names=["KeyboardInterrupt"]
    )
    bar, error = done.cells[1].outputs
    assert 0 <= shares[0] < 1
    assert (bar.data["text/html"], error.ename) == ("", "KeyboardInterrupt")
    assert done.cells[2].outputs[-1].data["text/plain"] == "100"
