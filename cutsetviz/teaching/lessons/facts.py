"""The numbers that a lesson may quote or make claims about, each computed by the engine."""

import inspect
import math
from collections.abc import Callable, Sequence
from typing import get_args

import numpy as np

from cutsetviz.errors import CutsetvizError
from cutsetviz.experiments import results
from cutsetviz.experiments.curves import Point, error_at
from cutsetviz.experiments.race import Lane
from cutsetviz.experiments.racers import label_of
from cutsetviz.experiments.replay import sampled_tuples
from cutsetviz.experiments.sweep import Stop
from cutsetviz.experiments.verdict import judged_by
from cutsetviz.inference.belief_propagation import iterative_belief_propagation
from cutsetviz.inference.budget import table_entries
from cutsetviz.inference.exact import exact_posterior
from cutsetviz.model.evidence import Evidence, unobserved
from cutsetviz.model.names import in_words, suggestion
from cutsetviz.model.network import Floats
from cutsetviz.model.project import Project
from cutsetviz.model.settings import Measure
from cutsetviz.sampling.blanket import markov_blanket
from cutsetviz.sampling.blocking import block_plans
from cutsetviz.sampling.conditioning import conditioned_posterior
from cutsetviz.sampling.events import Message
from cutsetviz.sampling.plan import Plan, make_plan
from cutsetviz.sampling.stepper import MessageSchedule, chain_events
from cutsetviz.sampling.theory import chain_theory
from cutsetviz.sampling.tuples import islands, tuple_posterior
from cutsetviz.structure.elimination import adjusted_elimination, width_words
from cutsetviz.teaching.lessons.expressions import Value

_MOST_TUPLES = 2**16
_MOST_SAMPLES = 100_000


class Facts:
    """Each public method is a fact. `key` names a racer's cutset; without it, the chosen one."""

    def __init__(
        self,
        project: Project,
        cutset_of: Callable[[str], tuple[int, ...]],
        parts: Sequence[Lane | Stop],
    ) -> None:
        self._project, self._cutset_of = project, cutset_of
        self._curves = {part.racer.key: part.points for part in parts}
        self._mixing = {part.racer.key: part.mixing for part in parts if isinstance(part, Lane)}
        self._ranked = {part.racer.key for part in parts if part.can_be_ranked}
        self._is_sweep = any(isinstance(part, Stop) for part in parts)

    def __call__(self, name: str, arguments: tuple[str, ...]) -> Value:
        known = [each for each in vars(Facts) if not each.startswith("_")]
        if name not in known:
            raise CutsetvizError(f"There is no fact '{name}'. {suggestion(name, known)}")
        fact: Callable[..., Value] = getattr(self, name)
        try:
            inspect.signature(fact).bind(*arguments)
        except TypeError as error:
            raise CutsetvizError(f"The fact '{name}' is used wrongly: {error}.") from None
        return fact(*arguments)

    def variables(self) -> int:
        return len(self._project.drawn)

    def cutset(self, key: str = "") -> str:
        return in_words([self._project.shown.names[v] for v in self._cutset_of(key)], 7) or "none"

    def size(self, key: str = "") -> int:
        return len(self._cutset_of(key))

    def tuples(self, key: str = "") -> int:
        return table_entries(self._project.drawn, self._cutset_of(key))

    def width(self, key: str = "") -> int:
        return self._plan(key).tree.width

    def width_in_words(self, key: str = "") -> str:
        """With "at most" if it is only a bound."""
        fixed = [*self._project.evidence, *self._cutset_of(key)]
        return width_words(adjusted_elimination(self._project.network, fixed))

    def worlds(self) -> int:
        """The joint states of all unobserved variables, which brute force would add up."""
        return self.tuples("gibbs")

    def blocks(self) -> int:
        """Those of blocked Gibbs, at the chosen w."""
        project = self._project
        return len(block_plans(project.network, project.evidence, results.chosen_width(project)))

    def clusters(self, key: str = "") -> int:
        return len(self._plan(key).tree)

    def largest_table(self, key: str = "") -> int:
        return self._plan(key).largest_table

    def cost(self, key: str = "") -> int:
        return self._plan(key).entries_per_sample

    def loops(self, key: str = "") -> int:
        """Independent loops that the cutset and the evidence leave uncut."""
        import networkx as nx  # late, because it is slow to load

        fixed = {*self._project.evidence, *self._cutset_of(key)}
        return len(
            nx.cycle_basis(nx.Graph(a for a in self._project.drawn.arcs if a[0] not in fixed))
        )

    def posterior(self, name: str, state: str) -> float:
        variable, value = self._state(name, state)
        return float(self._exact()[variable][value])

    def prior(self, name: str, state: str) -> float:
        network = self._project.network
        variable, value = self._state(name, state)
        return float(exact_posterior(network, Evidence(network)).marginals[variable][value])

    def values(self, name: str) -> int:
        return self._project.drawn.sizes[self._project.drawn.index(name)]

    def blanket(self, name: str) -> int:
        """How many variables share a table with this one."""
        return len(markov_blanket(self._project.drawn, self._project.drawn.index(name)))

    def belief_error(self) -> float:
        """The largest gap between belief propagation and the exact answer."""
        problem = self._project.network, self._project.evidence
        return self._gap(iterative_belief_propagation(*problem).marginals)

    def spread(self, key: str = "", name: str = "", state: str = "") -> float:
        """The variance of a sample's term for one state, or its mean over all states."""
        return self._variance(chain_theory(self._plan(key)).term_variances, name, state)

    def autocorrelation_time(self, key: str = "", name: str = "", state: str = "") -> float:
        """The Why page's memory. It is infinite if the chain has islands."""
        theory = chain_theory(self._plan(key))
        if theory.long_run_variances is None:
            return math.inf
        spread = self._variance(theory.term_variances, name, state)
        return self._variance(theory.long_run_variances, name, state) / spread if spread else 1.0

    def likely_tuples(self, per_cent: str, key: str = "") -> int:
        """The fewest tuples that together hold this much of the probability."""
        shares = np.sort(self._tuple_posterior(key), axis=None)[::-1].cumsum()
        return min(int(np.searchsorted(shares, _whole(per_cent) / 100)) + 1, shares.size)

    def visit_error(self, samples: str, key: str = "") -> float:
        """The largest gap between a tuple's probability and its share of the first samples."""
        posterior, count = self._tuple_posterior(key), _whole(samples)
        if not 0 < count <= _MOST_SAMPLES:
            raise CutsetvizError(f"This fact needs 1 to {_MOST_SAMPLES:,} samples.")
        visits = np.zeros(posterior.size)
        sizes = [self._project.network.sizes[v] for v in sorted(self._cutset_of(key))]
        visited = sampled_tuples(self._plan(key), self._project.seed, count)
        np.add.at(visits, np.ravel_multi_index(tuple(visited.T), sizes), 1 / count)
        return float(np.abs(visits - posterior.ravel()).max())

    def islands(self, key: str = "") -> int:
        return int(islands(self._tuple_posterior(key)).max()) + 1

    def conditioning_error(self) -> float:
        """The largest gap between cutset conditioning and the cluster tree's exact answer."""
        return self._gap(conditioned_posterior(self._plan("")).marginals)

    def messages(self, schedule: str) -> int:
        """Sent in the first sample under a schedule, or with "first", in the pass before it."""
        if schedule == "first":
            return len(self._plan("").tree.edges)
        schedules: dict[str, MessageSchedule] = {each: each for each in get_args(MessageSchedule)}
        if schedule not in schedules:
            raise CutsetvizError(f"The schedule must be one of {', '.join(schedules)}.")
        events = chain_events(self._plan(""), self._project.seed, 1, schedule=schedules[schedule])
        return sum(isinstance(event, Message) and event.phase != "inward" for event in events)

    def error(self, key: str, samples: str = "") -> float:
        """The MSE of the race or the sweep, at its end or after this many samples."""
        return self._measured("mse", key, samples)

    def interval(self, key: str, samples: str = "") -> float:
        return self._measured("interval", key, samples)

    def absolute_error(self, key: str, samples: str = "") -> float:
        return self._measured("absolute", key, samples)

    def disagreeing(self, key: str) -> int:
        return len(self._curve(key)[-1].disagreeing)

    def memory(self, key: str) -> float:
        """The chain's autocorrelation at lag 1, averaged over the states."""
        if (mixing := self._mixing.get(key)) is None:
            raise CutsetvizError(f"This step has no race with a Markov chain '{key}'.")
        return float(np.nanmean(mixing.autocorrelation[1]))

    def best(self) -> str:
        """At the budget, which the last point may overshoot. In a sweep, it has the star."""
        settings = self._project.settings
        cost = "seconds" if self._is_sweep else settings.budget
        errors = {
            key: error.mean
            for key, points in self._curves.items()
            if (
                error := error_at(
                    points, judged_by(settings.measure), cost, getattr(settings, cost)
                )
            )
            and self._cutset_of(key)
            and key in self._ranked
        }
        if not errors:
            raise CutsetvizError("This step has no race or sweep with a curve for any sampler.")
        return label_of(min(errors, key=errors.__getitem__))

    def _exact(self) -> Sequence[Floats]:
        exact = results.exact(self._project.network, self._project.evidence)
        if isinstance(exact, str):
            raise CutsetvizError(exact)
        return exact.marginals

    def _gap(self, marginals: Sequence[Floats]) -> float:
        return float(np.abs(np.concatenate(self._exact()) - np.concatenate(marginals)).max())

    def _state(self, name: str, state: str) -> tuple[int, int]:
        variable = self._project.drawn.index(name)
        return variable, self._project.drawn.variables[variable].state_index(state)

    def _variance(self, variances: Floats, name: str, state: str) -> float:
        if not name:
            return float(variances.mean())
        (variable, value), network = self._state(name, state), self._project.drawn
        if variable in self._project.evidence:
            raise CutsetvizError(f"'{name}' is observed, so it is not estimated.")
        before = (v for v in unobserved(network, self._project.evidence) if v < variable)
        return float(variances[sum(network.sizes[v] for v in before) + value])

    def _plan(self, key: str) -> Plan:
        return make_plan(self._project.network, self._project.evidence, self._cutset_of(key))

    def _tuple_posterior(self, key: str) -> Floats:
        if not 1 < self.tuples(key) <= _MOST_TUPLES:
            raise CutsetvizError(f"This fact needs a cutset of 2 to {_MOST_TUPLES:,} tuples.")
        return tuple_posterior(self._project.network, self._project.evidence, self._cutset_of(key))

    def _curve(self, key: str) -> Sequence[Point]:
        if not self._curves.get(key):
            raise CutsetvizError(f"This step has no race or sweep with a curve for '{key}'.")
        return self._curves[key]

    def _measured(self, measure: Measure, key: str, samples: str) -> float:
        points = self._curve(key)
        found = error_at(
            points, measure, "samples", _whole(samples) if samples else points[-1].samples
        )
        if found is None:
            raise CutsetvizError(f"The curve of '{key}' has no such value.")
        return found.mean


def _whole(text: str) -> int:
    if not text.isdecimal() or len(text) > 15:
        raise CutsetvizError(f"'{text}' is not a whole number.")
    return int(text)
