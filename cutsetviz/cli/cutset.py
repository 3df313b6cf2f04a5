"""`cutsetviz cutset`: find a loop-cutset or a w-cutset."""

from argparse import Namespace

import cutsetviz
from cutsetviz.cli.arguments import (
    Commands,
    add_cutset_choice,
    add_problem_arguments,
    new_command,
)
from cutsetviz.cli.output import report
from cutsetviz.cli.text import cutset_lines


def add_command(commands: Commands) -> None:
    command = new_command(commands, "cutset", "find a loop-cutset or a w-cutset", _run)
    add_problem_arguments(command)
    add_cutset_choice(command, by_name=False)


def _run(options: Namespace) -> int:
    from cutsetviz.cli.problem import read_problem

    file, evidence = read_problem(options)
    result = cutsetviz.find_cutset(file.network, evidence, w=options.w)
    return report(options, result, cutset_lines(result), file.notices)
