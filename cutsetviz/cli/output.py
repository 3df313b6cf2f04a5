"""What every command prints: its result as JSON or as lines, and its warnings."""

import errno
import json
import sys
from argparse import Namespace
from collections.abc import Iterable


def report(
    options: Namespace,
    result: object,
    lines: Iterable[str],
    warnings: Iterable[str],
) -> int:
    if options.json:
        print(json.dumps(vars(result) | {"warnings": list(warnings)}, allow_nan=False), flush=True)
    else:
        print("\n".join(lines), flush=True)
        warn(warnings)
    return 0


def warn(warnings: Iterable[str]) -> None:
    for warning in warnings:
        print(f"cutsetviz: warning: {warning}", file=sys.stderr)


def is_closed_pipe(error: OSError) -> bool:
    """Whether the reader has left, as `head` does. Windows calls that an invalid argument."""
    is_invalid_write = error.errno == errno.EINVAL and error.filename is None
    return isinstance(error, BrokenPipeError) or (sys.platform == "win32" and is_invalid_write)
