"""The `cutsetviz` command, with a module for each subcommand. Start at `parser.py`.

The modules load the engine only when a command runs, so that `--help` answers at once.
"""

from cutsetviz.cli.parser import main

__all__ = ["main"]
