import dataclasses
import json

import numpy as np
import pytest

from cutsetviz import CutsetvizError, find_cutset, infer, load, mixing, race, sweep
from cutsetviz.cli import main

FIGURE_1, SEEN = load("figure1"), {"E": "e1"}


def printed(capsys, words):
    assert main([*words.split(), "--evidence", "E=e1", "--json"]) == 0
    return json.loads(capsys.readouterr().out)


def as_json(result):
    return json.loads(json.dumps(dataclasses.asdict(result)))


@pytest.fixture(scope="module")
def raced():
    racers = ["gibbs", "loop-cutset", "own", "lw", "ibp"]
    return race(FIGURE_1, SEEN, racers=racers, cutset=["B", "D"], samples=1000, repeats=3, seed=4)


@pytest.fixture(scope="module")
def swept():
    return sweep(FIGURE_1, SEEN, seconds=0.01, repeats=2)


def test_the_race_command_prints_the_functions_result(capsys, raced):
    words = "--racers gibbs,loop-cutset,own,lw,ibp --cutset B,D --samples 1000 --repeats 3 --seed 4"
    answer, result = printed(capsys, f"race figure1 {words}"), as_json(raced)
    for each in (answer, result):  # the rest depends on the clock
        del each["ranking"]["seconds"], each["verdicts"][1]
    assert answer == result


@pytest.mark.parametrize(
    ("flags", "arguments"),
    [
        ("--gibbs", {"gibbs": True}),
        ("--loop", {}),
        ("--w 1", {"w": 1}),
        ("--cutset B,D --likelihood G=3,1", {"cutset": ["B", "D"], "likelihood": {"G": [3, 1]}}),
    ],
)
def test_the_mixing_command_prints_the_functions_result(capsys, flags, arguments):
    result = as_json(mixing(FIGURE_1, SEEN, **arguments))
    assert printed(capsys, f"mixing figure1 {flags}") == result | {"warnings": []}


def test_a_run_of_a_race_is_a_call_of_infer():
    problem = {"evidence": SEEN, "likelihood": {"G": [3, 1]}}
    result = race(FIGURE_1, **problem, w=1, racers=["w1"], samples=400, repeats=1, chains=4, seed=2)
    exact = infer(FIGURE_1, **problem).marginals
    run = infer(FIGURE_1, **problem, method="w-cutset", w=1, samples=400, chains=4, seed=2)
    gaps = [p - exact[v][s] for v in exact if v != "E" for s, p in run.marginals[v].items()]
    assert result.mse == {"w1": pytest.approx(np.mean(np.square(gaps)))}


def test_by_default_gibbs_races_the_loop_cutset_and_the_chosen_one():
    result = race(FIGURE_1, SEEN, cutset=["B", "C", "D"], samples=100, repeats=1)
    assert list(result.mse) == ["gibbs", "loop", "own"]


def test_a_races_table_and_figure_hold_its_numbers(raced):
    table = raced.to_pandas()
    assert list(table.columns) == ["racer", "samples", "seconds", "mse", "low", "high"]
    assert table.groupby("racer").mse.last().to_dict() == pytest.approx(raced.mse)
    assert ((table.low <= table.mse) & (table.mse <= table.high)).all()
    figure = raced.to_plotly()
    per_sample, per_second = (each for each in figure.data if each.name == "Gibbs")
    rows = table[table.racer == "gibbs"]
    assert (list(per_sample.x), list(per_second.x)) == (list(rows.samples), list(rows.seconds))
    assert per_sample.y[-1] == pytest.approx(raced.mse["gibbs"], rel=0.5)  # this one is unsteadied
    level = next(each for each in figure.data if each.name == "IBP")
    assert (level.x, level.y) == ((20, 1000), (raced.mse["ibp"],) * 2)
    assert figure.layout.xaxis.type == figure.layout.yaxis2.type == "log"
    assert sum(bool(each.showlegend) for each in figure.data) == 5


def test_a_sweep_has_a_row_for_each_cutset(swept):
    table = swept.to_pandas().set_index("racer")
    assert list(table.index) == list(swept.mse) == ["gibbs", "loop", "w0", "w1", "w2"]
    sizes = [len(find_cutset(FIGURE_1, SEEN, w=w).cutset) for w in (None, 0, 1, 2)]
    assert list(table.cutset_size) == [6, *sizes]
    assert table.mse.dropna().to_dict() == {k: v for k, v in swept.mse.items() if v is not None}
    assert swept.best == table[table.cutset_size > 0].mse.idxmin()
    figure = swept.to_plotly()
    assert figure.layout.xaxis.ticktext == ("Gibbs", "loop", "0", "1", "2")
    assert list(next(each for each in figure.data if each.name == "w-cutset").y) == sizes[1:]


def test_a_result_displays_its_charts_verdicts_and_warnings(swept):
    stuck = race(load("asia"), {"XRay": "positive"}, samples=10_000, repeats=2)
    assert "islands" in stuck.warnings[0]
    assert "<b>Warning:</b> Gibbs." in stuck._repr_html_()
    for result in (stuck, swept):
        assert "image/svg+xml" in result._repr_html_()
        assert result.verdicts[0] in result._repr_html_()


def test_an_error_that_is_only_estimated_is_never_called_the_mse():
    days = {f"Day{day}": "pass" for day in range(1, 14)}
    result = race(load("wells"), days, racers=["gibbs"], samples=400, repeats=2)
    assert result.mse is None
    assert {"mse", "estimated_mse"} & set(result.to_pandas()) == {"estimated_mse"}


@pytest.mark.parametrize("function", [race, sweep])
def test_progress_rises_to_one_and_an_interrupt_leaves_all_in_order(function):
    def interrupt(fraction):
        if fraction:
            raise KeyboardInterrupt

    budget, seen = {"seconds": 0.01, "repeats": 2}, []
    with pytest.raises(KeyboardInterrupt):
        function(FIGURE_1, SEEN, **budget, progress=interrupt)
    assert function(FIGURE_1, SEEN, **budget, progress=seen.append).mse["gibbs"] > 0
    assert seen == sorted(seen) and (seen[0], seen[-1]) == (0, 1) and len(set(seen)) > 2


@pytest.mark.parametrize(
    ("function", "arguments", "words"),
    [
        (race, {"racers": ["gibs"]}, "Did you mean 'gibbs'"),
        (race, {"racers": "gibbs"}, "must be a list"),
        (race, {"racers": []}, "must be a list"),
        (race, {"racers": [3]}, "a name or a function, not int"),
        (race, {"racers": ["own"]}, "'own' samples the 'cutset'"),
        (race, {"samples": 100, "seconds": 1}, "not both"),
        (race, {"samples": 5}, "'samples' must be a whole number from 100"),
        (race, {"repeats": 2.5}, "'repeats' must be a whole number"),
        (race, {"w": 1, "cutset": ["A"]}, "not both"),
        (race, {"w": -1}, "'w' must be"),
        (race, {"cutset": ["E"]}, "'E' is observed"),
        (race, {"seed": -1}, "'seed' must be"),
        (race, {"progress": True}, "must be a function"),
        (sweep, {"seconds": 61}, "from 0.01 to 60"),
        (sweep, {"seconds": float("nan")}, "finite"),
        (sweep, {"chains": 0}, "'chains' must be"),
        (mixing, {"gibbs": True, "w": 1}, "only one of"),
        (mixing, {"gibbs": "no"}, "True or False"),
        (mixing, {"cutset": ["E"]}, "'E' is observed"),
    ],
)
def test_bad_arguments_are_named(function, arguments, words):
    with pytest.raises(CutsetvizError, match=words):
        function(FIGURE_1, SEEN, **arguments)


@pytest.mark.parametrize("function", [race, sweep, mixing])
def test_a_problem_that_cannot_be_sampled_is_refused(function):
    with pytest.raises(CutsetvizError, match="impossible"):
        function(load("asia"), {"TB": "yes", "Either": "no"})
    with pytest.raises(CutsetvizError, match="Retract a finding"):
        function(FIGURE_1, {each.name: each.states[0] for each in FIGURE_1.variables})
    with pytest.raises(CutsetvizError, match="Get one from load"):
        function("asia")
