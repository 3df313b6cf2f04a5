"""`cutsetviz mixing`: the exact long-run error of a Markov chain."""

from argparse import Namespace
from collections.abc import Iterator
from dataclasses import dataclass

from cutsetviz.cli.arguments import Commands, add_cutset_choice, add_problem_arguments, new_command
from cutsetviz.cli.output import report
from cutsetviz.errors import CutsetvizError


@dataclass(frozen=True)
class _Mixing:
    order: tuple[str, ...]
    tuples: int
    islands: int
    error_constant: float | None
    term_variance: float
    autocorrelation_time: float | None


def add_command(commands: Commands) -> None:
    command = new_command(commands, "mixing", "compute a chain's long-run error exactly", _run)
    add_problem_arguments(command)
    choice = add_cutset_choice(command, by_name=True)
    choice("--gibbs", action="store_true", help="every unobserved variable")


def _run(options: Namespace) -> int:
    from cutsetviz.api.inputs import checked_evidence, chosen_cutset
    from cutsetviz.api.naming import names
    from cutsetviz.cli.problem import cutset_names, read_problem
    from cutsetviz.inference.support import require_possible
    from cutsetviz.model.evidence import unobserved
    from cutsetviz.sampling.plan import make_plan
    from cutsetviz.sampling.theory import chain_theory

    file, findings = read_problem(options)
    network = file.network
    evidence = checked_evidence(network, findings)
    require_possible(network, evidence)
    if not (cutset := unobserved(network, evidence)):
        raise CutsetvizError("Every variable is observed, so there is no chain. Retract a finding.")
    if not options.gibbs:
        cutset = chosen_cutset(network, evidence, options.w, cutset_names(network, options.cutset))
    plan = make_plan(network, evidence, cutset)
    theory = chain_theory(plan)
    result = _Mixing(
        names(network, plan.cutset),
        len(theory.tuples),
        theory.islands,
        theory.error_constant,
        theory.term_variance,
        theory.autocorrelation_time,
    )
    return report(options, result, _lines(result), file.notices)


def _lines(result: _Mixing) -> Iterator[str]:
    yield f"Redrawn in this order: {', '.join(result.order) or 'nothing, so inference is exact'}"
    yield f"Possible tuples: {result.tuples:,}"
    yield f"Islands: {result.islands:,}"
    yield f"Term variance: {result.term_variance:.6g}"
    if result.autocorrelation_time is not None:
        yield f"Autocorrelation time: {result.autocorrelation_time:.6g} samples"
    if result.error_constant is None:
        yield "A chain never leaves its island, so it is not ergodic, and its error stays."
    else:
        yield f"In the long run, MSE = {result.error_constant:.6g} / samples"
