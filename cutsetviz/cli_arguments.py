"""The arguments that several commands share."""

from argparse import ArgumentParser

NETWORK_HELP = "a network or project file, gzipped or not, or a bundled example such as asia"


def add_evidence_arguments(command: ArgumentParser) -> None:
    add = command.add_argument
    add("--evidence", action="append", default=[], metavar="VAR=STATE", help="may be repeated")
    add("--evidence-file", metavar="F", help="an .evid file, or a JSON object of names to states")


def add_cutset_choice(command: ArgumentParser, by_name: bool, required: bool = True) -> None:
    add = command.add_mutually_exclusive_group(required=required).add_argument
    add("--loop", action="store_true", help="a loop-cutset" + " (the default)" * (not required))
    add("--w", type=int, metavar="N", help="a cutset that leaves at most this induced width")
    if by_name:
        add("--cutset", metavar="A,B", help="these variables")
