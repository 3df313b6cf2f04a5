"""The w-cutset search for large networks."""

import gzip

import pytest
from hypothesis import given
from hypothesis import strategies as st

from cutsetviz.formats import findings
from cutsetviz.formats.files import read_network
from cutsetviz.structure import w_cutset
from cutsetviz.structure.elimination import min_fill_elimination
from cutsetviz.structure.staged_cover import adjacency, staged_cutset
from tests.oracle import problems
from tests.shared_data import shared_path


@given(problems(), st.integers(0, 3))
def test_the_cutset_fits_and_up_to_width_2_has_no_pick_to_spare(problem, w):
    network, evidence, _ = problem
    cutset = staged_cutset(adjacency(network.families, evidence), w, lambda _, count: (-count,))
    assert min_fill_elimination(network, {*evidence, *cutset}).width <= w
    for spared in cutset if w <= 2 else ():
        assert min_fill_elimination(network, {*evidence, *cutset} - {spared}).width > w


@given(problems())
def test_the_slider_and_the_command_get_the_same_cutsets_of_a_large_network(problem):
    network, evidence, _ = problem
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(w_cutset, "MOST_NESTED", 0)
        for w, cutset in w_cutset.nested_w_cutsets(network, evidence):
            assert cutset == w_cutset.set_cover_w_cutset(network, evidence, w)


@pytest.mark.parametrize("name", ["BN_16", "BN_30"])
def test_a_hard_network_s_2_cutset_is_no_larger_than_the_nested_search_s(name):
    nested_size = {"BN_16": 275, "BN_30": 318}[name]
    path = shared_path(f"hard/{name}.erg.gz")
    network = read_network(path).network
    evidence = findings.read(
        gzip.decompress(path.with_name(f"{name}.erg.evid.gz").read_bytes()).decode(), network
    )
    cutset = w_cutset.set_cover_w_cutset(network, evidence, 2)
    assert len(cutset) <= nested_size
    assert min_fill_elimination(network, [*evidence, *cutset]).width == 2
