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


def add_command(commands: Commands) -> None:
    command = new_command(commands, "cutset", "find a loop-cutset or a w-cutset", _run)
    add_problem_arguments(command)
    add_cutset_choice(command, by_name=False)


def _run(options: Namespace) -> int:
    from cutsetviz.api.inputs import checked_evidence
    from cutsetviz.cli.problem import read_problem
    from cutsetviz.structure.elimination import adjusted_elimination, width_words

    file, evidence = read_problem(options)
    result = cutsetviz.find_cutset(file.network, evidence, w=options.w)
    fixed = [*checked_evidence(file.network, evidence), *map(file.network.index, result.cutset)]
    picks = ", ".join(result.cutset) or "empty, so inference is exact"
    lines = [
        f"Cutset ({len(result.cutset)}): {picks}",
        f"Adjusted induced width: {width_words(adjusted_elimination(file.network, fixed))}",
        f"Elimination order: {', '.join(result.order) or 'nothing is left'}",
    ]
    return report(options, result, lines, file.notices)
