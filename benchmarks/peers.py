"""The engine's speed targets, measured beside pyAgrum and JAGS.

    python -m benchmarks.peers [ROW ...] [--networks DIR] [--seeds N]

An error is the MSE after one CPU second on one thread, with the evidence of reference case 2.
"""

import argparse
import os
import shutil
import time
from collections.abc import Iterator
from functools import cache, partial
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

import numpy as np

from benchmarks import beyond, jags, measures
from benchmarks.problems import (
    Problem,
    generated_problem,
    hard_instance,
    hard_problem,
    long_grid,
    paper_instance,
    public_problem,
)
from cutsetviz.api.methods import cutset_for
from cutsetviz.inference.belief_propagation import iterative_belief_propagation
from cutsetviz.inference.exact import exact_posterior
from cutsetviz.model.evidence import Evidence
from cutsetviz.model.generators import GENERATORS
from cutsetviz.sampling.kernel.memo import MEMO_BYTES
from cutsetviz.sampling.samplers import make_sampler, warm_up
from cutsetviz.structure.loop_cutset import greedy_loop_cutset
from cutsetviz.structure.moral import members
from cutsetviz.structure.w_cutset import nested_w_cutsets

_SECONDS = 1.0
_AGAINST_PEERS = ("cpcs54", "cpcs179", "cpcs360b", "hailfinder", "alarm", "hepar2")
_AGAINST_GIBBS = ("cpcs179", "cpcs360b", "cpcs422b", "hailfinder", "hepar2")
_HARD = ("90-16-1", "BN_42", "BN_46", "BN_94")
_FOR_AUTO = (*_HARD, "link", "pigs", "andes", "pathfinder", "cpcs54", "grid")


class Line(NamedTuple):
    """`met` is None where a figure has no target."""

    case: str
    measured: str
    target: str
    met: bool | None


class Bench:
    """Each public method measures one row. Rows share what they have in common."""

    def __init__(self, folder: Path, seeds: int) -> None:
        self._folder, self._seeds = folder, seeds
        self._problem = cache(self._load)
        self._score = cache(self._measure)
        self._jags_speed = cache(lambda name: jags.samples_per_second(self._problem(name)))

    def context(self) -> Iterator[Line]:
        """What else the second could buy, and how many samples the memo only looks up"""
        for name in _AGAINST_PEERS:
            problem = self._problem(name)
            exact, beliefs = (
                partial(solve, *problem[:2])
                for solve in (exact_posterior, iterative_belief_propagation)
            )
            measured = (
                f"exact in {measures.least_cpu_seconds(exact) * 1000:.3g} ms; belief propagation "
                f"{problem.mse(beliefs().marginals):.1e} in "
                f"{measures.least_cpu_seconds(beliefs) * 1000:.2g} ms; "
                f"{self._better(name, memo=True)[0].memo_hits:.3%} looked up"
            )
            yield Line(name, measured, "none", None)

    def pyagrum(self) -> Iterator[Line]:
        """Error of our better cutset sampler, against pyAgrum's best sampler"""
        from benchmarks import agrum  # late, because the other rows can do without it

        for name in _AGAINST_PEERS:
            rival = agrum.best_sampler(self._problem(name), _SECONDS, self._seeds)
            yield self._against(name, *rival, times=1000)

    def jags(self) -> Iterator[Line]:
        """Error of our better cutset sampler, against JAGS"""
        for name in _AGAINST_PEERS:
            mse = jags.best_mse(self._problem(name), self._jags_speed(name) * _SECONDS, self._seeds)
            yield self._against(name, "JAGS", mse, times=100)

    def gibbs(self) -> Iterator[Line]:
        """Error of our better cutset sampler, against our own Gibbs sampler"""
        for name in (*_AGAINST_GIBBS, "cpcs54", *GENERATORS):
            times = 2 if name in _AGAINST_GIBBS else None
            yield self._against(name, "Gibbs", self._score(name, "gibbs").mse, times)

    def pruned(self) -> Iterator[Line]:
        """Error of our better cutset sampler, against Gibbs without the barren variables"""
        for name in (*_AGAINST_GIBBS, "cpcs54"):
            yield self._against(name, "Gibbs", self._score(name, "pruned-gibbs").mse, None)

    def auto(self) -> Iterator[Line]:
        """Error of auto after 3 s at w = 3, against the better of w-cutset and cutset-lw"""
        gains = []
        for name in _FOR_AUTO:
            found = beyond.outcomes(self._problem(name), self._seeds)
            gains.append(min(found["w-cutset"].mse, found["cutset-lw"].mse) / found["auto"].mse)
            errors = "; ".join(f"{method} {each.mse:.1e}" for method, each in found.items())
            measured = f"{errors}: {_gap(gains[-1])}; {found['auto'].coverage:.0%} covered"
            yield Line(name, measured, "at most 2 times above", gains[-1] >= 0.5)
        mean = float(np.exp(np.mean(np.log(gains))))
        yield Line("geometric mean", _gap(mean), "3 times below", mean >= 3)

    def stuck(self) -> Iterator[Line]:
        """Largest error of auto at w = 3, with 10,000 samples, where chains get stuck"""
        folder = self._folder.parent / "cases" / "stuck"
        for name, gap, warned in beyond.stuck_cases(folder, self._seeds):
            yield Line(name, f"{gap:.1g}; {warned} warnings", "0.02", gap <= 0.02)

    def search(self) -> Iterator[Line]:
        """The 2-cutset search on large networks, against the nested search of smaller ones"""
        for name in ("BN_16", "BN_30", "BN_70"):
            problem = hard_instance(self._folder, name)
            ours, fast = beyond.timed_search(*problem, 2)
            theirs, slow = beyond.timed_search(*problem, 2, is_nested=True)
            measured = (
                f"{len(ours)} variables in {fast:.2f} s, against {len(theirs)} in {slow:.1f} s: "
                f"{_ratio(slow / fast)} faster"
            )
            met = slow >= 10 * fast and len(ours) <= len(theirs)
            yield Line(name, measured, "10 times, and no larger", met)
        grids = [long_grid(columns) for columns in (70, 700)]
        small, large = np.min(
            [[beyond.timed_search(*grid, 2)[1] for grid in grids] for _ in range(3)], axis=0
        )
        few, many = (beyond.search_bytes(*grid) for grid in grids)
        case = "10,500 variables against 1,050"
        yield Line(case, f"{_ratio(large / small)} the time", "12 times", large <= 12 * small)
        yield Line(case, f"{_ratio(many / few)} the peak memory", "12 times", many <= 12 * few)

    def rate(self) -> Iterator[Line]:
        """Samples per second of our Gibbs sampler, against JAGS with its monitors on"""
        ours, theirs = self._score("cpcs54", "gibbs").samples_per_second, self._jags_speed("cpcs54")
        measured = f"{ours:,.0f} against {theirs:,.0f}: {_ratio(ours / theirs)}"
        yield Line("cpcs54", measured, "25 times", ours >= 25 * theirs)

    def exact(self) -> Iterator[Line]:
        """Exact posteriors, against the faster of pyAgrum's two engines"""
        from benchmarks import agrum

        for name in ("cpcs54", "cpcs179", "cpcs360b", "cpcs422b", "hailfinder"):
            problem = self._problem(name)
            net = agrum.as_bayes_net(problem.network)
            ours = measures.least_cpu_seconds(partial(exact_posterior, *problem[:2]))
            theirs, engine = min(
                (measures.least_cpu_seconds(partial(agrum.exact_marginals, e, net, problem)), e)
                for e in agrum.EXACT_ENGINES
            )
            measured = f"{ours * 1000:,.1f} ms; {engine} {theirs * 1000:,.1f} ms"
            yield Line(name, measured, "no slower", ours <= theirs)
        peak = measures.process_bytes(self._folder, "cpcs422b", samples=None)
        yield Line("cpcs422b", f"{peak / 1e9:.2f} GB for the process", "2 GB", peak <= 2e9)

    def threads(self) -> Iterator[Line]:
        """Two threads against one, at 20 chains, by the wall clock"""
        for name, method in (("cpcs54", "gibbs"), ("cpcs54", "w-cutset"), ("hepar2", "w-cutset")):
            network, evidence, _ = self._problem(name)
            cutset = cutset_for(method, network, evidence, None, None)
            make = partial(make_sampler, method, network, evidence, cutset, 0)
            samplers = [make(clock=time.perf_counter, threads=count) for count in (1, 2)]
            one, two = measures.speeds_in_turn(samplers).T
            longest = max(sampler.length for sampler in samplers)
            for sampler in samplers:
                sampler.advance(longest - sampler.length)
            same = np.array_equal(*(sampler.tally().sums for sampler in samplers))
            gain = np.median(two / one)
            measured = (
                f"median {_ratio(gain)} ({min(two / one):.2f} to {max(two / one):.2f}) at load "
                f"{os.getloadavg()[0]:.1f}; {'the same' if same else 'different'} estimates"
            )
            yield Line(f"{name}, {method}", measured, "1.7 times", same and gain >= 1.7)

    def cutsets(self) -> Iterator[Line]:
        """The loop-cutset and every w-cutset"""
        grid, findings = paper_instance("grid")
        for case, network, evidence in (
            ("cpcs422b", *self._problem("cpcs422b")[:2]),
            (f"15x30 grid, {len(findings)} findings", grid, findings),
            ("15x30 grid, no findings", grid, Evidence(grid)),
        ):

            def search(network=network, evidence=evidence) -> None:
                members.cache_clear()
                greedy_loop_cutset(network, evidence)
                list(nested_w_cutsets(network, evidence))

            seconds = measures.least_cpu_seconds(search)
            yield Line(case, f"{seconds:.2f} s", "2 s", seconds <= 2)

    def scaling(self) -> Iterator[Line]:
        """A grid of 4,500 variables against one of 450, both of 15 rows"""
        for method in ("gibbs", "loop-cutset"):
            traced = (measures.traced_sampler(method, *long_grid(n)) for n in (30, 300))
            samplers, (small_bytes, large_bytes) = zip(*traced, strict=True)
            small, large = measures.speeds_in_turn(list(samplers)).T
            slower, larger = np.median(small / large), large_bytes / small_bytes
            yield Line(method, f"{_ratio(slower)} the time of a sample", "12 times", slower <= 12)
            yield Line(method, f"{_ratio(larger)} the peak memory", "12 times", larger <= 12)

    def memory(self) -> Iterator[Line]:
        """Peak memory of the process for ten million samples at w = 2, against one million"""
        for name in ("hepar2", "cpcs422b"):
            few, many = (measures.process_bytes(self._folder, name, n) for n in (10**6, 10**7))
            measured = f"{many / 1e6:.0f} MB against {few / 1e6:.0f} MB"
            target = f"{MEMO_BYTES / 1e6:.0f} MB more, the memo's cap"
            yield Line(name, measured, target, many - few <= MEMO_BYTES)

    def _load(self, name: str) -> Problem:
        if name in _HARD:
            return hard_problem(self._folder, name)
        return generated_problem(name) if name in GENERATORS else public_problem(self._folder, name)

    def _measure(self, name: str, method: str, memo: bool = False) -> measures.Score:
        return measures.score(self._problem(name), method, _SECONDS, self._seeds, memo)

    def _better(self, name: str, memo: bool) -> tuple[measures.Score, str]:
        labels = {"loop-cutset": "loop-cutset", "w-cutset": "w = 2"}
        return min((self._score(name, method, memo), labels[method]) for method in labels)

    def _against(self, name: str, rival: str, theirs: float, times: int | None) -> Line:
        """Both without the memo and with it. The targets were set for the defaults of `infer`."""
        parts = [f"{rival} {theirs:.1e}"]
        for memo in (False, True):
            (ours, *_), label = self._better(name, memo)
            gap = _gap(theirs / ours)
            parts.append(f"{label} {'with' if memo else 'without'} the memo {ours:.1e}, {gap}")
        if times is None:
            return Line(name, "; ".join(parts), "none", None)
        return Line(name, "; ".join(parts), f"{times:,} times", ours * times <= theirs)


def _gap(gain: float) -> str:
    return f"{_ratio(gain)} below" if gain > 1 else f"{_ratio(1 / gain)} above"


def _ratio(ratio: float) -> str:
    return f"{float(f'{ratio:.3g}'):,.10g} times"


ROWS = [name for name in vars(Bench) if not name.startswith("_")]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("rows", nargs="*", metavar="ROW", help=f"{', '.join(ROWS)} (default: all)")
    beside_the_checkout = Path(__file__).resolve().parents[2] / "shared" / "networks"
    parser.add_argument("--networks", type=Path, default=beside_the_checkout, metavar="DIR")
    parser.add_argument("--seeds", type=int, default=5, metavar="N", help="default: 5")
    options = parser.parse_args()
    rows = options.rows or ROWS
    if unknown := set(rows) - set(ROWS):
        parser.error(f"there is no row {min(unknown)}; the rows are {', '.join(ROWS)}")
    if options.seeds < 1:
        parser.error("--seeds must be at least 1")
    if not (options.networks / "reference").is_dir():
        parser.error(f"{options.networks} has no reference folder; name one with --networks")
    if {"pyagrum", "exact"} & set(rows) and not find_spec("pyagrum"):
        parser.error('pyAgrum is missing. Install it with: pip install -e ".[bench]"')
    if {"jags", "rate"} & set(rows) and not shutil.which("jags"):
        parser.error(
            "JAGS is missing. On Debian or Ubuntu, install it with: sudo apt-get install jags. "
            "Or name the rows to run: all but jags and rate work without it."
        )
    warm_up()
    bench = Bench(options.networks, options.seeds)
    for row in rows:
        measure = getattr(bench, row)
        print(f"\n### `{row}`: {measure.__doc__}\n")
        print("| case | measured | target | |\n|---|---|---|---|")
        for case, measured, target, met in measure():
            verdict = "" if met is None else "met" if met else "**missed**"
            print(f"| {case} | {measured} | {target} | {verdict} |", flush=True)


if __name__ == "__main__":
    main()
