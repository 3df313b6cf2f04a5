"""The arguments that several commands share."""

from argparse import ArgumentParser, Namespace, _SubParsersAction
from collections.abc import Callable
from typing import TypeAlias

Commands: TypeAlias = "_SubParsersAction[ArgumentParser]"

NETWORK_HELP = "a network or project file, gzipped or not, or a bundled example such as asia"


def new_command(
    commands: Commands, name: str, purpose: str, run: Callable[[Namespace], int]
) -> ArgumentParser:
    """`run` gives the exit status, or raises CutsetvizError on bad input."""
    command = commands.add_parser(name, help=purpose, description=purpose, allow_abbrev=False)
    command.set_defaults(run=run)
    return command


def add_problem_arguments(command: ArgumentParser) -> None:
    """For a command that answers a question about a network and its evidence."""
    command.add_argument("network", metavar="NETWORK", help=NETWORK_HELP)
    add_evidence_arguments(command)
    command.add_argument("--json", action="store_true", help="print one JSON object")


def add_seed(command: ArgumentParser) -> None:
    command.add_argument("--seed", type=int, default=0, metavar="N", help="default: 0")


def add_evidence_arguments(command: ArgumentParser) -> None:
    add = command.add_argument
    add("--evidence", action="append", default=[], metavar="VAR=STATE", help="may be repeated")
    add("--evidence-file", metavar="F", help="an .evid file, or a JSON object of names to states")
    add(
        "--likelihood",
        action="append",
        default=[],
        metavar="VAR=0.8,0.3",
        help="an uncertain finding, with a number for each state; may be repeated",
    )


def add_cutset_choice(
    command: ArgumentParser, by_name: bool, required: bool = True
) -> Callable[..., object]:
    """Gives the function that adds a further choice."""
    add = command.add_mutually_exclusive_group(required=required).add_argument
    add("--loop", action="store_true", help="a loop-cutset" + " (the default)" * (not required))
    add("--w", type=int, metavar="N", help="a cutset that leaves at most this induced width")
    if by_name:
        add("--cutset", metavar="A,B", help="these variables")
    return add
