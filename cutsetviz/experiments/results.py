"""What follows from a network and its evidence, computed once and shared by all users."""

import threading
import time
from contextlib import suppress

from cutsetviz.checkpoints import holding
from cutsetviz.errors import TooLargeError
from cutsetviz.experiments.cache import shared
from cutsetviz.experiments.racers import OWN, label_of, method_of, w_of
from cutsetviz.formats.sources.examples import shipped_solution
from cutsetviz.inference.exact import Posterior, exact_posterior
from cutsetviz.model.evidence import Evidence, unobserved
from cutsetviz.model.network import Network
from cutsetviz.model.project import Project
from cutsetviz.sampling.plan import Plan, make_plan
from cutsetviz.structure.elimination import adjusted_elimination, first_too_wide
from cutsetviz.structure.loop_cutset import greedy_loop_cutset
from cutsetviz.structure.moral import moral_graph
from cutsetviz.structure.w_cutset import nested_w_cutsets

Cutset = tuple[int, ...]

WIDEST = 64
"""Where min-fill gets wider than this, even finishing its order takes many seconds."""

_TOO_WIDE = f"In the one elimination order tried, the induced width is over {WIDEST}"
_KEPT = 64
_SEARCH_SECONDS = 45
_LARGE_BYTES = 50 * 10**6
_one_large_answer_at_a_time = threading.Lock()


def exact(network: Network, evidence: Evidence) -> Posterior | str:
    """The posterior, or the reason why there is none."""
    if (shipped := shipped_posterior(network, evidence)) is not None:
        return shipped
    try:
        return _exact(network, evidence)
    except TooLargeError as error:
        return str(error)


def shipped_posterior(network: Network, evidence: Evidence) -> Posterior | None:
    """The answer that comes with an example too wide to solve, if nothing in it was changed."""
    solution = shipped_solution(network, evidence)
    return None if solution is None else Posterior(*solution)


@shared(_KEPT, "Exact inference")
def _exact(network: Network, evidence: Evidence) -> Posterior:
    if width(network, evidence) is None:
        raise TooLargeError(f"{_TOO_WIDE}, far beyond exact inference.")
    with suppress(TooLargeError):
        return exact_posterior(network, evidence, _LARGE_BYTES)
    with holding(_one_large_answer_at_a_time):
        return exact_posterior(network, evidence)


@shared(_KEPT)
def width(network: Network, evidence: Evidence) -> int | None:
    """That of the best order found. None if min-fill's is over WIDEST."""
    if first_too_wide(moral_graph(network, evidence), WIDEST) is not None:
        return None
    return adjusted_elimination(network, evidence).width


def widths(project: Project) -> range:
    """Every w that has a w-cutset on offer."""
    widest = width(project.drawn, project.evidence)
    return range(0 if widest is None else widest + 1)


@shared(_KEPT)
def loop_cutset(network: Network, evidence: Evidence) -> Cutset:
    return greedy_loop_cutset(network, evidence)


@shared(_KEPT, "The search for w-cutsets")
def w_cutsets(network: Network, evidence: Evidence) -> tuple[Cutset, ...]:
    """The w-cutsets from w = 0 up to the network's width."""
    remedy = "The loop-cutset and Gibbs still work on the Step and Race pages."
    if width(network, evidence) is None:
        raise TooLargeError(f"{_TOO_WIDE}, too wide to search for w-cutsets. {remedy}")
    deadline = time.thread_time() + _SEARCH_SECONDS
    cutsets = []
    for w, cutset in nested_w_cutsets(network, evidence):
        if w and time.thread_time() > deadline:
            raise TooLargeError(
                f"The search for w-cutsets was stopped at w = {w}, after {_SEARCH_SECONDS} "
                f"seconds. {remedy}"
            )
        cutsets.append(cutset)
    return tuple(reversed(cutsets))


@shared(_KEPT)
def plan(network: Network, evidence: Evidence, cutset: Cutset) -> Plan:
    return make_plan(network, evidence, cutset)


def chosen_w(project: Project) -> int:
    """New evidence can lower the width to below the w that was chosen."""
    return min(project.cutset.w, max(widths(project), default=0))


def own_cutset(project: Project) -> Cutset:
    """The user's own picks, without any that have since been observed."""
    picks = {project.drawn.index(name) for name in project.cutset.own}
    return tuple(sorted(picks.difference(project.evidence)))


def chosen_key(project: Project) -> str:
    """The racer whose cutset is chosen. Where no w-cutset is on offer, the loop-cutset is."""
    if project.cutset.kind != "w":
        return project.cutset.kind
    return f"w{chosen_w(project)}" if widths(project) else "loop"


def cutset_of(project: Project, key: str) -> Cutset:
    """What this racer samples or enumerates."""
    network, evidence = project.network, project.evidence
    if (w := w_of(key)) is not None:
        by_width = w_cutsets(network, evidence)
        return by_width[w] if w < len(by_width) else ()
    if key == OWN:
        return own_cutset(project)
    if method_of(key).takes_cutset:
        return loop_cutset(network, evidence)
    method = method_of(key)
    if method.chooser:
        w = chosen_width(project) if "w" in method.uses else 0
        return _own_choice(method.name, network, evidence, w)
    return unobserved(network, evidence)


@shared(_KEPT, "The sampler's search for a cutset")
def _own_choice(method: str, network: Network, evidence: Evidence, w: int) -> Cutset:
    from cutsetviz.sampling import samplers  # late, because most pages sample nothing

    return samplers.own_cutset(method, network, evidence, w)


def chosen_width(project: Project) -> int:
    """The w for samplers that need one: the slider's, or else what the chosen cutset leaves.

    The latter is kept below the network's own width, where they would have nothing to sample.
    """
    if project.cutset.kind == "w" and widths(project):
        return chosen_w(project)
    left = plan(project.network, project.evidence, chosen_cutset(project)).tree.width
    return min(left, max(widths(project)[:-1], default=0)) if widths(project) else left


def chosen_cutset(project: Project) -> Cutset:
    return cutset_of(project, chosen_key(project))


def cutset_title(project: Project) -> str:
    return label_of(chosen_key(project))
