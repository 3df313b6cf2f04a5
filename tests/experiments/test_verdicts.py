"""The race decides what can be decided, and nothing else."""

import json
import math
from itertools import combinations

import numpy as np
import pytest

from cutsetviz.cli import main
from cutsetviz.experiments import results
from cutsetviz.experiments.curves import Band
from cutsetviz.experiments.errors import error_measures
from cutsetviz.experiments.pooling import Pool
from cutsetviz.experiments.race import Race
from cutsetviz.experiments.racers import Racer
from cutsetviz.experiments.sweep import Sweep
from cutsetviz.experiments.verdict import comparable, places
from cutsetviz.figures.race_scene import RaceScene
from cutsetviz.figures.sweep_scene import SweepScene
from cutsetviz.formats.sources.examples import load_example
from cutsetviz.formats.stored.project import format_project, parse_project
from cutsetviz.model.project import Project
from cutsetviz.model.settings import Settings
from cutsetviz.sampling.estimates import Tally
from tests.experiments.test_experiments import run
from tests.sampling.test_diagnostics import STUCK, stuck_case

EXACT = np.array([0.3, 0.7])


def pool_of(means, run_size, weights=None):
    weights = np.ones(len(means)) if weights is None else weights
    sums = np.column_stack([means, 1 - means]) * weights[:, None]
    parts = [
        np.split(each, len(means) // run_size) for each in (sums, weights, weights, 0 * weights)
    ]
    return Pool([Tally(*each) for each in zip(*parts, strict=True)])


def figure_1_race(seed, racers):
    example = load_example("figure1")
    settings = Settings(budget="samples", samples=10_000)
    race = Race(example.network, example.evidence, racers, settings, seed)
    list(race.steps(results.exact))
    return race


@pytest.mark.parametrize("bias", [0, 0.1])
def test_a_curve_is_the_mean_over_every_way_to_pick_a_run(bias):
    means = 0.3 + bias + np.random.default_rng(0).normal(0, 0.02, 12)
    runs = np.array([np.mean(each) for each in combinations(means, 4)])
    every = error_measures(EXACT, np.column_stack([runs, 1 - runs]), 1)
    measured, steadied = pool_of(means, 4).errors(EXACT, 1)
    assert measured["mse"].value == pytest.approx(every["mse"])
    # The other measures come from 100 picks, and the MSE corrects them for most of their luck.
    assert {m: each.value for m, each in measured.items()} == pytest.approx(every, rel=0.1)
    assert (steadied == measured) == bool(bias)


@pytest.mark.parametrize("bias", [0, 0.02])
@pytest.mark.parametrize("is_weighted", [False, True])
def test_the_pooled_error_is_unbiased_and_its_band_covers_it(bias, is_weighted):
    rng, trials = np.random.default_rng(0), 400
    found = [
        pool_of(
            0.3 + bias + rng.normal(0, 0.02, 200),
            20,
            rng.uniform(0.9, 1.1, 200) if is_weighted else None,
        ).errors(EXACT, 1)[1]["mse"]
        for _ in range(trials)
    ]
    truth, (values, errors) = bias**2 + 0.02**2 / 20, np.transpose(found)
    assert values.mean() == pytest.approx(truth, abs=4 * values.std() / math.sqrt(trials))
    covered = np.abs(np.log(values / truth)) <= 1.645 * errors
    assert covered.mean() == pytest.approx(0.9, abs=4 * math.sqrt(0.09 / trials))


def test_the_first_race_is_ranked_with_true_ratios_on_19_seeds_of_20():
    racers = [Racer("gibbs", (0, 1, 2, 3, 5, 6)), Racer("loop", (1,)), Racer("own", (1, 3))]
    right = 0
    for seed in range(20):
        race = figure_1_race(seed, racers)
        found = [lane.points[-1].errors["mse"].mean / lane.error_constant for lane in race.entries]
        ranked = RaceScene(race, "mse").places("samples") == [["loop"], ["own"], ["gibbs"]]
        right += ranked and max(found) / min(found) < 1.5
    assert right >= 19


def test_two_copies_of_one_sampler_tie_on_nine_seeds_in_ten():
    copies = [figure_1_race(seed, [Racer("loop", (1,))]).entries[0] for seed in range(40)]
    errors = [lane.points[-1].errors["mse"] for lane in copies]
    ties = [
        len(places({"a": a, "b": b})) == 1 for a, b in zip(errors[::2], errors[1::2], strict=True)
    ]
    assert sum(ties) >= 18


def test_a_difference_within_the_clocks_noise_is_no_win():
    errors = {"a": Band(1, 0.99, 1.01), "b": Band(1.2, 1.19, 1.21)}
    assert len(places(errors)) == 2
    assert len(places({name: comparable(each, "seconds") for name, each in errors.items()})) == 1


def test_the_theory_runs_through_the_curve():
    scene = RaceScene(run("figure1", ["gibbs"], samples=40_000, repeats=10), "mse")
    curve, theory = scene.error_charts()[0].series
    assert (theory.form, theory.xs[-1]) == ("theory", curve.xs[-1])
    # The band reaches 1.65 standard errors.
    assert abs(math.log(curve.ys[-1] / theory.ys[-1])) < 2.5 * math.log(
        curve.highs[-1] / curve.ys[-1]
    )


@pytest.mark.parametrize("measure", ["mse", "interval"])
def test_stuck_samplers_are_not_ranked_by_their_spread(measure):
    network, case = stuck_case("five-agree")
    project = Project(network, findings=case["evidence"])
    unsolved = {"solve": lambda *_: "Too large."}
    scene = RaceScene(run(project, ["gibbs", "loop"], **unsolved), measure)
    assert scene.verdicts() == ["Not ranked, having failed the checks: Gibbs, Loop-cutset."]
    assert len(scene.warnings()) == 2 and "±" not in str(scene.table())
    sweep = SweepScene(run(project, ["gibbs", "loop", "w1"], Sweep, **unsolved), measure)
    assert sweep.best(math.inf) is None and "Proved wrong" in sweep.warning(1)


def test_the_command_has_the_contracts_keys(capsys):
    words = "race figure1 --evidence E=e1 --cutset B,D --samples 20000 --json"
    assert main(words.split()) == 0
    result = json.loads(capsys.readouterr().out)
    assert result["ranking"]["samples"] == [["loop"], ["own"], ["gibbs"]]
    assert sorted(key for place in result["ranking"]["seconds"] for key in place) == sorted(
        result["mse"]
    )
    assert result["mse"]["gibbs"] == pytest.approx(0.24596 / 20_000, rel=0.4)
    assert "Loop-cutset wins" in result["verdicts"][0] and result["warnings"] == []


def test_the_command_never_calls_stuck_chains_exact(capsys, tmp_path):
    (seen := tmp_path / "seen.json").write_text(
        json.dumps(stuck_case("thirty-agree")[1]["evidence"])
    )
    words = ["--evidence-file", str(seen), "--samples", "400", "--repeats", "2", "--json"]
    assert main(["race", str(STUCK / "thirty-agree.bif"), *words]) == 0
    result = json.loads(capsys.readouterr().out)
    assert (result["mse"], result["ranking"]) == (None, {"samples": [], "seconds": []})
    assert len(result["warnings"]) == 2
    assert not any(word in str(result["verdicts"]) for word in ("exact", "wins"))


def test_new_projects_race_without_the_memo_and_saved_ones_keep_it():
    project = load_example("car").project()
    document = json.loads(format_project(project))
    assert not project.settings.memo and document["settings"].pop("memo") is False
    assert parse_project(json.dumps(document).encode(), "old").settings.memo
