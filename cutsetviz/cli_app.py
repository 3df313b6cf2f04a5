"""The `app` command. It loads none of the engine, so that the server is listening sooner."""

import argparse

from cutsetviz.api_options import check_whole
from cutsetviz.cli_arguments import NETWORK_HELP

_PURPOSE = "open the app in a browser (the default)"
_LAST_PORT = 65535


def add_command(subparsers: "argparse._SubParsersAction[argparse.ArgumentParser]") -> None:
    app = subparsers.add_parser("app", help=_PURPOSE, description=_PURPOSE, allow_abbrev=False)
    app.add_argument("network", nargs="?", metavar="NETWORK", help=NETWORK_HELP)
    app.add_argument("--port", type=int, metavar="N", help="default: a free one")
    app.add_argument("--host", default="127.0.0.1", metavar="H", help="default: %(default)s")
    app.add_argument("--no-browser", action="store_true", help="only print the address")
    app.set_defaults(run=_run)


def _run(options: argparse.Namespace) -> int:
    from cutsetviz.ui.launch import launch

    if options.port is not None:
        check_whole("port", options.port, 1, _LAST_PORT)
    if options.network is not None:
        from cutsetviz.api_inputs import open_network
        from cutsetviz.cli_commands import warn

        warn(open_network(options.network).notices)
    return launch(options.network, options.host, options.port, not options.no_browser)
