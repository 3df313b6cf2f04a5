"""`cutsetviz trace`: list every message and draw of a sample."""

from argparse import Namespace

import cutsetviz
from cutsetviz.cli.arguments import (
    Commands,
    add_cutset_choice,
    add_problem_arguments,
    add_seed,
    new_command,
)
from cutsetviz.cli.output import report
from cutsetviz.cli.text import trace_lines


def add_command(commands: Commands) -> None:
    command = new_command(commands, "trace", "list every message and draw of a sample", _run)
    add_problem_arguments(command)
    add_cutset_choice(command, by_name=True)
    command.add_argument("--samples", type=int, default=1, metavar="N", help="default: 1")
    add_seed(command)


def _run(options: Namespace) -> int:
    from cutsetviz.cli.problem import cutset_names, read_problem

    file, evidence = read_problem(options)
    cutset = cutset_names(file.network, options.cutset)
    result = cutsetviz.trace(
        file.network,
        evidence,
        w=options.w,
        cutset=cutset,
        samples=options.samples,
        seed=options.seed,
    )
    return report(options, result, trace_lines(result), file.notices)
