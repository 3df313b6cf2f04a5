import math
from dataclasses import replace

import numpy as np
import pytest
from scipy.spatial.distance import sqeuclidean
from scipy.stats import entropy

from cutsetviz import infer
from cutsetviz.experiments import results
from cutsetviz.experiments.curves import Band, band, effective_samples
from cutsetviz.experiments.errors import error_measures
from cutsetviz.experiments.line_up import make_racer, racer_keys, racers
from cutsetviz.experiments.mixing import autocorrelation
from cutsetviz.experiments.race import Race
from cutsetviz.experiments.sweep import Sweep
from cutsetviz.experiments.verdict import ranking
from cutsetviz.figures.race_scene import RaceScene
from cutsetviz.figures.sweep_scene import SweepScene
from cutsetviz.formats.sources.examples import load_example
from cutsetviz.inference.budget import MEMORY_BUDGET
from cutsetviz.model.generators import GENERATORS
from cutsetviz.model.project import Project
from cutsetviz.model.settings import Settings
from tests.oracle import posteriors

QUICK = Settings(budget="samples", samples=4000, repeats=5, seconds=0.02)


def run(project, keys, kind=Race, solve=results.exact, memory=MEMORY_BUDGET, **settings):
    project = load_example(project).project() if isinstance(project, str) else project
    entered = [make_racer(project, key) for key in keys or racer_keys(project)]
    experiment = kind(project.network, project.evidence, entered, replace(QUICK, **settings), 5)
    for _ in experiment.steps(solve, memory):
        pass
    return experiment


def test_the_measures_are_those_of_section_4_1_2():
    exact, estimate = [[0.2, 0.8], [0.0, 0.3, 0.7]], [[0.3, 0.7], [0.1, 0.1, 0.8]]
    pairs = list(zip(exact, estimate, strict=True))
    assert error_measures(np.concatenate(exact), np.concatenate(estimate), 2) == pytest.approx(
        {
            "mse": 0.08 / 5,
            "absolute": 0.6 / 5,
            "kl": np.mean([entropy(p, q, base=2) for p, q in pairs]),
            "hellinger": np.mean([sqeuclidean(np.sqrt(p), np.sqrt(q)) for p, q in pairs]),
        }
    )
    assert error_measures(np.array([0.5, 0.5]), np.array([1.0, 0.0]), 1)["kl"] == math.inf


def test_the_first_run_is_what_infer_gives_and_its_error_is_against_brute_force():
    example = load_example("figure1")
    [lane] = run("figure1", ["loop"], repeats=1).entries
    answer = infer(example.network, {"E": "e1"}, method="loop-cutset", samples=4000, seed=5)
    exact = posteriors(example.network, example.evidence)
    gaps = [
        np.subtract(list(answer.marginals[name].values()), exact[v])
        for v, name in enumerate(example.network.names)
        if name != "E"
    ]
    assert lane.points[-1].samples == 4000
    assert lane.points[-1].errors["mse"].mean == pytest.approx(np.mean(np.square(gaps)))


def test_every_algorithm_races_and_the_samplers_converge():
    race = run("figure1", None, samples=40_000)
    lanes = {lane.racer.key: lane for lane in race.entries}
    for key in ("gibbs", "loop", "w0", "w1", "own", "lw", "cutset-lw", "ais-bn"):
        errors = [point.errors["mse"].mean for point in lanes[key].points]
        assert errors[-1] < errors[0] / 20, key
    assert lanes["conditioning"].points[-1].errors["mse"].mean == 0
    assert lanes["w2"].points[-1].errors["mse"].mean == 0
    chart = RaceScene(race, "mse").error_charts()[0]
    assert [series.form for series in chart.series if series.label == "IBP"] == ["level"]
    assert [round(mark.x) for mark in chart.marks] == [25_000]


def test_gibbs_sticks_on_the_relays_and_the_page_says_so():
    scene = RaceScene(run("relays", ["gibbs", "loop"], start="random"), "mse")
    assert "Loop-cutset wins" in scene.verdicts()[0]
    [warning] = scene.warnings()
    assert warning.startswith("Gibbs. The chains disagree") and "ergodic" in warning
    assert not RaceScene(run("grid", ["gibbs", "loop"]), "mse").warnings()


def test_the_reveal_only_hides_points():
    race = run("figure1", ["gibbs"])
    whole, half = (RaceScene(race, "mse", share).error_charts()[1] for share in (1, 0.5))
    count = len(half.series[0].xs)
    assert 0 < count < len(whole.series[0].xs)
    assert (half.series[0].xs, half.x) == (whole.series[0].xs[:count], whole.x)


def test_without_the_exact_answer_the_race_estimates_the_error_and_says_so():
    scene = RaceScene(run("car", ["gibbs", "loop"], solve=lambda *_: "Too large."), "mse")
    chart = scene.error_charts()[0]
    assert chart.y.title == "estimated MSE" and "estimated" in scene.caption()
    assert "Loop-cutset looks best" in scene.verdicts()[0]
    assert all(series.ys[-1] < series.ys[0] / 3 for series in chart.series)
    assert "does not fit in memory" in scene.notes()[0]


def test_varied_evidence_keeps_the_variables_and_changes_their_states():
    instances = run("car", ["loop"], varied="evidence").instances
    assert instances[0].evidence == load_example("car").evidence
    assert len({tuple(each.evidence) for each in instances}) == 1
    assert len({each.evidence for each in instances}) > 1


def test_burn_in_delays_the_first_point():
    [lane] = run("figure1", ["gibbs"], burn_in=50).entries
    assert lane.points[0].samples > 50 * 20


def test_distinct_tuples_cannot_outnumber_the_tuples():
    gibbs, own = (lane.mixing.distinct for lane in run("figure1", ["gibbs", "own"]).entries)
    assert (gibbs[-1], own[-1]) == (2**6, 2**2)


def test_autocorrelation_of_a_known_chain_and_of_stuck_ones():
    rng, length, chains = np.random.default_rng(0), 2000, 20
    flips = rng.random((length, chains, 1)) < 0.2
    measured = autocorrelation((flips.cumsum(axis=0) % 2).astype(float))[:4, 0]
    # Bartlett: the variance is at most (1 + r²) / (1 - r²) over the number of terms.
    standard_error = math.sqrt((1 + 0.36) / (1 - 0.36) / (length * chains))
    assert measured == pytest.approx(0.6 ** np.arange(4), abs=4 * standard_error)
    stuck = np.broadcast_to(np.arange(chains)[None, :, None] % 2.0, (100, chains, 1))
    assert autocorrelation(stuck)[-1, 0] == pytest.approx(1)


def test_independent_draws_are_worth_their_number():
    p = np.array([0.3, 0.7])
    assert effective_samples(p, np.sqrt(p * (1 - p) / 500)) == pytest.approx(500)


def test_the_band_covers_the_true_mean_about_nine_times_in_ten():
    trials = 1000
    bands = [band(errors) for errors in np.random.default_rng(0).chisquare(4, (trials, 20))]
    covered = np.mean([each.low <= 4 <= each.high for each in bands])
    assert covered == pytest.approx(0.9, abs=4 * math.sqrt(0.09 / trials))


@pytest.mark.parametrize(
    ("loop", "words"),
    [
        (Band(6, 4, 9), "too close to call between Loop and Gibbs."),
        (Band(50, 40, 60), "Gibbs wins. Its MSE is 5.0 times lower than that of Loop."),
        (Band(0, 0, 0), "Loop is exact."),
    ],
)
def test_the_verdict_follows_the_bands(loop, words):
    assert ranking({"Gibbs": Band(10, 8, 12), "Loop": loop}, "mse") == words


def test_a_sweep_marks_the_best_and_does_not_attempt_what_exceeds_the_budget():
    network, evidence, _ = GENERATORS["grid"].build({"rows": 14, "columns": 14}, 0)
    project = Project(network, findings=evidence.named(network))
    sweep = run(project, ["gibbs", "loop", "w1", "w12"], Sweep, memory=2_000_000, memo=False)
    assert [bool(stop.refusal) for stop in sweep.entries] == [False, False, False, True]
    scene = SweepScene(sweep, "mse")
    assert "not attempted" in scene.description(3)
    *series, star = scene.equal_time_chart(math.inf).series
    assert star.ys[0] == min(y for each in series for y in each.ys if y)
    measured, predicted = scene.speed_chart().series[0], scene.speed_chart().series[-1]
    assert predicted.ys[2] / predicted.ys[3] == pytest.approx(
        sweep.entries[3].cost / sweep.entries[2].cost
    )
    assert measured.ys[0] == 1 / sweep.entries[0].seconds_per_sample


def test_a_stored_racer_whose_w_is_beyond_the_width_still_races():
    project = replace(load_example("grid").project(), settings=Settings(racers=("gibbs", "w9")))
    assert [(each.key, bool(each.cutset)) for each in racers(project)] == [
        ("gibbs", True),
        ("w9", False),
    ]
