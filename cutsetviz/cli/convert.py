"""`cutsetviz convert`: write a network in another format."""

from argparse import Namespace
from pathlib import Path

from cutsetviz.cli.arguments import (
    NETWORK_HELP,
    Commands,
    new_command,
)
from cutsetviz.cli.output import warn


def add_command(commands: Commands) -> None:
    command = new_command(commands, "convert", "write a network in another format", _run)
    command.add_argument("network", metavar="NETWORK", help=NETWORK_HELP)
    command.add_argument(
        "out", metavar="OUT", help="the file to write; its extension is the format"
    )


def _run(options: Namespace) -> int:
    from cutsetviz.api.inputs import open_network
    from cutsetviz.formats.files import write_network

    file = open_network(options.network)
    warn([*file.notices, *write_network(file.network, Path(options.out), file.positions)])
    return 0
