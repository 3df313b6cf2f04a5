"""The `cutsetviz` command: its arguments and its exit status."""

import argparse
import io
import os
import sys
from collections.abc import Sequence

from cutsetviz import cli_app, cli_export, cli_reproduce
from cutsetviz.api_options import METHODS
from cutsetviz.cli_arguments import NETWORK_HELP, add_cutset_choice, add_evidence_arguments
from cutsetviz.errors import CutsetvizError
from cutsetviz.model.names import suggestion
from cutsetviz.sampling.options import DEFAULT_OPTIONS, DEFAULT_SAMPLES, DEFAULT_W

_BAD_INPUT = 2
_INTERRUPTED = 130

_COMMANDS = {
    "infer": "compute the posterior of every variable",
    "cutset": "find a loop-cutset or a w-cutset",
    "trace": "list every message and draw of a sample",
    "convert": "write a network in another format",
}


def main(arguments: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # names may be in any script
    try:
        options = _parse(list(sys.argv[1:] if arguments is None else arguments))
        return int(options.run(options))
    except CutsetvizError as error:
        return _fail(str(error))
    except MemoryError:
        return _fail("The computer ran out of memory. Sample a w-cutset with a smaller w.")
    except KeyboardInterrupt:
        return _INTERRUPTED
    except OSError as error:
        # Python would try to flush the unwritten output again on its way out.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0 if isinstance(error, BrokenPipeError) else _fail(f"{error}.")


def _fail(message: str) -> int:
    print(f"cutsetviz: error: {message}", file=sys.stderr)
    return _BAD_INPUT


def _parse(words: list[str]) -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="cutsetviz",
        description="See, teach and explore cutset sampling in Bayesian networks.",
        epilog="Try: cutsetviz infer asia --evidence XRay=positive --method loop-cutset",
    )
    subparsers = parser.add_subparsers(dest="command", metavar="COMMAND")
    cli_app.add_command(subparsers)
    _add_commands(subparsers)
    cli_export.add_command(subparsers)
    cli_reproduce.add_command(subparsers)
    commands = list(subparsers.choices)
    if words and words[0] in (*commands, "-h", "--help"):
        return parser.parse_args(words)
    # `app` takes one word at most, so a second shows that the first was meant as a command.
    if len(words) > 1 and words[0].isalpha() and not words[1].startswith("-"):
        raise CutsetvizError(f"There is no command '{words[0]}'. {suggestion(words[0], commands)}")
    return parser.parse_args(["app", *words])


def _run(options: argparse.Namespace) -> int:
    from cutsetviz.cli_commands import COMMANDS  # late, so that --help answers at once

    return COMMANDS[options.command](options)


def _add_commands(subparsers: "argparse._SubParsersAction[argparse.ArgumentParser]") -> None:
    infer, cutset, trace, convert = (
        subparsers.add_parser(name, help=purpose, description=purpose, allow_abbrev=False)
        for name, purpose in _COMMANDS.items()
    )
    for command in (infer, cutset, trace, convert):
        command.add_argument("network", metavar="NETWORK", help=NETWORK_HELP)
    convert.add_argument(
        "out", metavar="OUT", help="the file to write; its extension is the format"
    )
    for command in (infer, cutset, trace):
        add_evidence_arguments(command)
    _add_infer_arguments(infer)
    add_cutset_choice(cutset, by_name=False)
    add_cutset_choice(trace, by_name=True)
    trace.add_argument("--samples", type=int, default=1, metavar="N", help="default: 1")
    for command in (infer, trace):
        command.add_argument("--seed", type=int, default=0, metavar="N", help="default: 0")
    for command in (infer, cutset, trace):
        command.add_argument("--json", action="store_true", help="print one JSON object")
    for command in (infer, cutset, trace, convert):
        command.set_defaults(run=_run)


def _add_infer_arguments(infer: argparse.ArgumentParser) -> None:
    add = infer.add_argument
    add("--method", default="exact", metavar="M", help=f"{', '.join(METHODS)} (default: exact)")
    add("--w", type=int, metavar="N", help=f"the width to leave (w-cutset's default: {DEFAULT_W})")
    add("--cutset", metavar="A,B", help="use these variables instead of finding a cutset")
    length = infer.add_mutually_exclusive_group().add_argument
    length("--samples", type=int, metavar="N", help=f"of all chains (default: {DEFAULT_SAMPLES})")
    length("--seconds", type=float, metavar="S", help="sample for this long instead")
    add("--chains", type=int, metavar="N", help="or batches (default: %(default)s)")
    add("--threads", type=int, default=1, metavar="N", help="changes no estimate (default: 1)")
    add = infer.add_argument_group("options of gibbs, loop-cutset and w-cutset").add_argument
    add("--scan", metavar="S", help="systematic or random (default: %(default)s)")
    add("--estimator", metavar="E", help="mixture or histogram (default: %(default)s)")
    add("--burn-in", type=int, metavar="N", help="samples that each chain discards (default: 0)")
    add("--start", metavar="S", help="ibp or random (default: %(default)s)")
    add("--no-memo", dest="memo", action="store_false", help="recompute every tuple; only slower")
    infer.set_defaults(**vars(DEFAULT_OPTIONS))
