"""Starting the server for `cutsetviz app`."""

import os
import runpy
import sys
import threading
import time
from contextlib import suppress
from importlib import import_module
from pathlib import Path

from cutsetviz.errors import CutsetvizError
from cutsetviz.ui.entry import OPENING_NETWORK_VARIABLE
from cutsetviz.ui.jobs.memory import prepare_memory

# The script has a folder to itself: Streamlit would take a `pages` folder beside it for its own.
_SCRIPT = Path(__file__).with_name("entry") / "script.py"
# How long one busy thread may keep the others waiting. A page needs Python's lock many times over.
_SWITCH_SECONDS = 0.001


def launch(network: str | None, host: str, port: int | None, open_browser: bool) -> int:
    """Serve until interrupted. `network` is a path or the key of an example."""
    prepare_memory()
    # No matrix here is large, and the library's own threads would only spin.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    if network is not None:
        os.environ[OPENING_NETWORK_VARIABLE] = network
    arguments = ["run", str(_SCRIPT), f"--server.address={host}"]
    if port is not None:
        arguments.append(f"--server.port={port}")
    if not open_browser:
        arguments.append("--server.headless=true")
    import_module("streamlit")  # first, so that two threads never import it at once
    sys.setswitchinterval(_SWITCH_SECONDS)
    threading.Thread(target=_load_while_the_browser_does, daemon=True).start()
    # As `python -m streamlit` would: its command line is public, and the modules behind it are not.
    sys.argv = ["streamlit", *arguments]
    runpy.run_module("streamlit", run_name="__main__")
    return 0


def _load_while_the_browser_does() -> None:
    _wait_for_the_server()
    import_module("cutsetviz.ui.shell")
    from cutsetviz.formats.sources.course_folder import check_course_folder

    try:
        check_course_folder()
    except CutsetvizError as error:
        print(f"cutsetviz: warning: {error}", file=sys.stderr)


def _wait_for_the_server() -> None:
    """Only so that the server listens sooner. The runtime is private, and may change."""
    with suppress(ImportError, AttributeError):
        from streamlit import runtime

        while not runtime.exists() or runtime.get_instance().state == runtime.RuntimeState.INITIAL:
            time.sleep(0.02)
