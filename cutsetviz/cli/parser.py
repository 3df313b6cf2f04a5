"""The `cutsetviz` command: its arguments and its exit status."""

import argparse
import io
import os
import sys
from collections.abc import Sequence

from cutsetviz.cli import app, convert, cutset, export, infer, mixing, race, reproduce, trace
from cutsetviz.cli.output import is_closed_pipe
from cutsetviz.errors import CutsetvizError
from cutsetviz.model.names import suggestion

_BAD_INPUT = 2
_INTERRUPTED = 130

_COMMANDS = (app, infer, cutset, trace, race, mixing, convert, export, reproduce)


def main(arguments: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # names may be in any script
    try:
        options = _parse(list(sys.argv[1:] if arguments is None else arguments))
        status = int(options.run(options))
        print(end="", flush=True)  # here, where a closed pipe can still be caught
        return status
    except CutsetvizError as error:
        return _fail(str(error))
    except MemoryError:
        return _fail("The computer ran out of memory. Sample a w-cutset with a smaller w.")
    except KeyboardInterrupt:
        return _INTERRUPTED
    except OSError as error:
        # Python would try to flush the unwritten output again on its way out.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0 if is_closed_pipe(error) else _fail(f"{error}.")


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
    for command in _COMMANDS:
        command.add_command(subparsers)
    commands = list(subparsers.choices)
    if words and words[0] in (*commands, "-h", "--help"):
        return parser.parse_args(words)
    # `app` takes one word at most, so a second shows that the first was meant as a command.
    if len(words) > 1 and words[0].isalpha() and not words[1].startswith("-"):
        raise CutsetvizError(f"There is no command '{words[0]}'. {suggestion(words[0], commands)}")
    return parser.parse_args(["app", *words])
