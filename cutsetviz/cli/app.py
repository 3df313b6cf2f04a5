"""The `app` command. It loads none of the engine, so that the server is listening sooner."""

import argparse
from importlib.util import find_spec

from cutsetviz.api.options import check_whole
from cutsetviz.cli.arguments import NETWORK_HELP, Commands, new_command
from cutsetviz.cli.output import warn
from cutsetviz.errors import CutsetvizError

_PURPOSE = "open the app in a browser (the default)"
_LAST_PORT = 65535


def add_command(commands: Commands) -> None:
    app = new_command(commands, "app", _PURPOSE, _run)
    app.add_argument("network", nargs="?", metavar="NETWORK", help=NETWORK_HELP)
    app.add_argument("--port", type=int, metavar="N", help="default: a free one")
    app.add_argument("--host", default="127.0.0.1", metavar="H", help="default: %(default)s")
    app.add_argument("--no-browser", action="store_true", help="only print the address")


def _run(options: argparse.Namespace) -> int:
    if find_spec("streamlit") is None:
        raise CutsetvizError(
            'The app needs Streamlit: run pip install ".[app]" in the cutsetviz folder. On ARM '
            "Windows that needs the x64 build of Python. The other commands work without it."
        )
    from cutsetviz.ui.launch import launch

    if options.port is not None:
        check_whole("port", options.port, 1, _LAST_PORT)
    if options.network is not None:
        from cutsetviz.api.inputs import open_network

        warn(open_network(options.network).notices)
    return launch(options.network, options.host, options.port, not options.no_browser)
