"""Each example that was made to show something does show it."""

from dataclasses import replace
from urllib.parse import parse_qsl

import numpy as np
import pytest
from numpy.testing import assert_allclose

from cutsetviz.errors import TooLargeError
from cutsetviz.experiments import results
from cutsetviz.formats.sources.examples import load_example, opening_example
from cutsetviz.formats.stored.link import View, format_query, parse_query
from cutsetviz.inference.exact import exact_posterior
from cutsetviz.model import edits
from cutsetviz.model.settings import Settings
from scripts.make_examples import BUILDERS
from tests.sampling.checks import assert_within_standard_errors, sampled

WELLS = load_example("wells").project()


def chains_of(project, key, length, chains):
    cutset = results.cutset_of(project, key)
    return sampled("w-cutset", project.network, project.evidence, cutset, length, chains=chains)


def chain_error(project, key, length=200, chains=100):
    """The MSE of one chain, averaged over many. With 100 chains it is good to about 15%."""
    truth = np.concatenate(results.exact(project.network, project.evidence).marginals)
    is_free = np.repeat(
        [v not in project.evidence for v in range(len(project.network))], project.network.sizes
    )
    means = chains_of(project, key, length, chains).sums() / length
    return np.mean((means - truth)[:, is_free] ** 2)


@pytest.mark.parametrize("key", BUILDERS)
def test_the_files_are_what_the_script_writes(key):
    network, positions = BUILDERS[key]()
    assert (load_example(key).network, load_example(key).positions) == (network, positions)


def test_on_the_opening_example_gibbs_moves_and_the_cutset_is_five_times_better():
    project = opening_example().project()
    assert [project.network.names[v] for v in results.chosen_cutset(project)] == ["Storm", "Party"]
    assert chain_error(project, "gibbs", chains=2000) > 5 * chain_error(
        project, "loop", chains=2000
    )
    gibbs = chains_of(project, "gibbs", 20, chains=2000)
    before = gibbs.states().copy()
    gibbs.advance(1)
    assert (gibbs.states() != before).mean(axis=0).min() > 1 / 12


def test_the_skaters_error_at_equal_cost_is_u_shaped():
    project = load_example("skater").project()

    def bill(w):
        plan = results.plan(project.network, project.evidence, results.cutset_of(project, f"w{w}"))
        length = 200 if w < 4 else 10
        return chain_error(project, f"w{w}", length) * length * plan.entries_per_sample

    best = bill(project.cutset.w)
    assert min(bill(0), bill(1)) > 4 * best
    assert 2 * best < bill(4) < bill(6) / 2


def test_the_stairs_cutset_never_moves_and_the_loop_cutset_does():
    project = load_example("stairs").project()
    stuck = chains_of(project, "own", 1, chains=20)
    start = stuck.states().copy()
    for _ in range(50):
        stuck.advance(1)
        assert (stuck.states() == start).all()
    assert [project.network.names[v] for v in results.cutset_of(project, "loop")] == ["Ann", "Ben"]
    truth = exact_posterior(project.network, project.evidence).marginals
    assert_within_standard_errors(chains_of(project, "loop", 2000, chains=20), truth)


def test_the_wells_are_too_wide_to_solve_and_come_with_their_answer():
    with pytest.raises(TooLargeError, match="over the budget of 2 GB"):
        exact_posterior(WELLS.network, WELLS.evidence)
    shipped = results.exact(WELLS.network, WELLS.evidence)
    assert_allclose([each.sum() for each in shipped.marginals], 1, rtol=1e-12)
    likely = [
        name
        for name, each in zip(WELLS.network.names, shipped.marginals, strict=True)
        if len(each) == 4 and each[-1] > 0.5
    ]
    assert likely == ["Elm", "Jay"]


@pytest.mark.parametrize(("key", "length"), [("loop", 4000), ("w3", 1000), ("gibbs", 40_000)])
def test_the_samplers_agree_with_the_shipped_answer(key, length):
    shipped = results.exact(WELLS.network, WELLS.evidence)
    assert_within_standard_errors(chains_of(WELLS, key, length, chains=20), shipped.marginals)


def test_the_shipped_probability_of_the_evidence_agrees_with_weighted_prior_samples():
    network, rng, count = WELLS.network, np.random.default_rng(0), 400_000
    values, weights = {}, np.ones(count)
    for v in network.topological_order:
        rows = network.variables[v].table[tuple(values[parent] for parent in network.parents[v])]
        if v in WELLS.evidence:
            weights *= rows[..., WELLS.evidence[v]]
        else:
            values[v] = (rng.random((count, 1)) > rows.cumsum(axis=-1)[..., :-1]).sum(axis=-1)
    shipped = np.exp(results.exact(network, WELLS.evidence).log_p_evidence)
    assert abs(weights.mean() - shipped) < 4 * weights.std() / count**0.5 < shipped / 10


@pytest.mark.parametrize(
    "change",
    [
        lambda project: replace(project, findings={**project.findings, "Day1": "pass"}),
        lambda project: replace(project, settings=Settings(determinism=0.1)),
        lambda project: edits.set_rows(project, "Ash", {0: [0.6, 0.2, 0.1001, 0.0999]}),
        lambda project: edits.add_variable(project, "Rain", (0, 0)),
        lambda project: edits.remove_arc(project, "Kit12", "Kit13"),
    ],
)
def test_an_edit_or_other_evidence_drops_the_shipped_answer(change):
    changed = change(WELLS)
    assert "over the budget" in results.exact(changed.network, changed.evidence)


def test_moving_a_variable_and_sharing_keep_the_shipped_answer():
    query = format_query(edits.move(WELLS, {"Ash": (5, 5)}), View())
    project, _ = parse_query(dict(parse_qsl(query)))
    assert results.shipped_posterior(project.network, project.evidence) is not None
