"""`cutsetviz mixing`: the exact long-run error of a Markov chain."""

from argparse import Namespace
from collections.abc import Iterator
from typing import TYPE_CHECKING

from cutsetviz.cli.arguments import Commands, add_cutset_choice, add_problem_arguments, new_command
from cutsetviz.cli.output import report

if TYPE_CHECKING:
    from cutsetviz.api.mixing import Mixing


def add_command(commands: Commands) -> None:
    command = new_command(commands, "mixing", "compute a chain's long-run error exactly", _run)
    add_problem_arguments(command)
    choice = add_cutset_choice(command, by_name=True)
    choice("--gibbs", action="store_true", help="every unobserved variable")


def _run(options: Namespace) -> int:
    from cutsetviz.api.mixing import mixing
    from cutsetviz.cli.problem import cutset_names, read_problem

    file, findings = read_problem(options)
    cutset = cutset_names(file.network, options.cutset)
    result = mixing(file.network, findings, gibbs=options.gibbs, w=options.w, cutset=cutset)
    return report(options, result, _lines(result), file.notices)


def _lines(result: "Mixing") -> Iterator[str]:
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
