"""What the Why page is asked: which probability, and which two chains estimate it."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from cutsetviz.experiments import results
from cutsetviz.experiments.racers import label_of, method_of
from cutsetviz.experiments.why.draws import Draws, draws
from cutsetviz.experiments.why.factors import Factors, factors
from cutsetviz.figures.notation import assignment, number
from cutsetviz.model.evidence import unobserved
from cutsetviz.model.project import Project
from cutsetviz.model.table_presets import true_state

_ALIKE, _STANDARD_ERRORS = 1.05, 2


class Chain(NamedTuple):
    """`key` is that of a racer, and `cutset` is what it samples."""

    project: Project
    key: str
    cutset: results.Cutset

    @classmethod
    def of(cls, project: Project, key: str) -> "Chain":
        return cls(project, key, results.cutset_of(project, key))

    @property
    def title(self) -> str:
        return label_of(self.key)

    @property
    def colour(self) -> str:
        return method_of(self.key).colour

    @property
    def factors(self) -> Factors:
        return factors(self.project.network, self.project.evidence, self.cutset, self.project.seed)

    @property
    def draws(self) -> Draws:
        return draws(self.project.network, self.project.evidence, self.cutset, self.project.seed)


@dataclass(frozen=True)
class Question:
    """The probability that `variable`, which is unobserved, is in `state`."""

    project: Project
    variable: int
    state: int

    @property
    def event(self) -> str:
        return assignment(self.project.shown, self.variable, self.state)

    @property
    def names(self) -> tuple[str, str]:
        variable = self.project.shown.variables[self.variable]
        return variable.name, variable.states[self.state]

    @cached_property
    def column(self) -> int:
        """Its place among the states of the unobserved variables."""
        network = self.project.shown
        free = unobserved(network, self.project.evidence)
        return sum(network.sizes[v] for v in free if v < self.variable) + self.state

    @cached_property
    def chains(self) -> tuple[Chain, Chain]:
        """Gibbs, and the chain on the chosen cutset."""
        project = self.project
        return Chain.of(project, "gibbs"), Chain.of(project, results.chosen_key(project))

    @cached_property
    def truth(self) -> tuple[float, bool]:
        """The probability, and whether it is exact. If not, it is the cutset's estimate."""
        for chain in self.chains:
            if chain.factors.is_exact:
                return float(chain.factors.means[self.column]), True
        exact = results.exact(self.project.network, self.project.evidence)
        if isinstance(exact, str):
            return float(self.chains[1].factors.means[self.column]), False
        return float(exact.marginals[self.variable][self.state]), True

    @property
    def truth_label(self) -> str:
        value, is_exact = self.truth
        return f"{'true value' if is_exact else 'best estimate'} {decimal(value)}"


def ask(project: Project, variable: str = "", state: str = "") -> Question:
    """By label or identifier. What is missing, unknown or observed gives way to a telling one."""
    network, left = project.shown, unobserved(project.shown, project.evidence)
    free = {each.names[v]: v for each in (project.drawn, network) for v in left}
    if variable not in free:
        return _most_telling(project)
    stored, states = (each.variables[free[variable]].states for each in (project.drawn, network))
    known = {name: s for names in (stored, states) for s, name in enumerate(names)}
    chosen = known.get(state, true_state(states))
    return Question(project, free[variable], chosen)


def _most_telling(project: Project) -> Question:
    """The summed-out variable whose three spreads are easiest to tell apart, in whatever order.

    Where there are islands, it is rather one on which they disagree.
    """
    network = project.shown
    questions = [
        Question(project, v, true_state(network.variables[v].states))
        for v in unobserved(network, project.evidence)
    ]
    gibbs, ours = (chain.factors for chain in questions[0].chains)
    widths = np.sqrt([(ours.means * (1 - ours.means)).clip(0), gibbs.spreads, ours.spreads])
    gaps = np.diff(np.sort(widths, axis=0), axis=0).min(axis=0)
    gaps += np.sqrt(gibbs.island_spreads + ours.island_spreads)
    sampled = set(questions[0].chains[1].cutset)

    def merit(question: Question) -> tuple[bool, bool, float]:
        # A term that never varies would show no histogram.
        column = question.column
        return bool(ours.spreads[column]), question.variable not in sampled, gaps[column].round(9)

    return max(questions, key=merit)


def is_clearly_more(more: float, less: float, column: int | None, *sources: Factors) -> bool:
    """Whether the difference matters, and is beyond the noise of what was estimated."""
    noise = math.hypot(*(each.noise(column) for each in sources))
    return more > max(_ALIKE, math.exp(_STANDARD_ERRORS * noise)) * less


def decimal(value: float) -> str:
    """Without a power of ten for as long as that can be read, so that a column compares by eye.

    >>> [decimal(x) for x in (0.25, 0.000454, 3e-9, 0)]
    ['0.250', '0.00045', '3.00×10⁻⁹', '0']
    """
    return (
        f"{value:.{1 - math.floor(math.log10(value))}f}" if 1e-6 <= value < 1e-3 else number(value)
    )


def amount(value: float) -> str:
    """A number of samples or a ratio, to two digits.

    >>> [amount(x) for x in (0.875, 1, 9.96, 31.4, 5049, 2e12, math.inf)]
    ['0.88', '1.0', '10', '31', '5,000', '2.00×10¹²', '∞']
    """
    if math.isinf(value):
        return "∞"
    if value >= 1e7:
        return number(value)
    rounded = float(f"{value:.2g}")
    return f"{rounded:,.0f}" if rounded >= 10 else f"{rounded:#.2g}"
