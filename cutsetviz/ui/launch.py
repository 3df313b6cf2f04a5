"""Starting the server, for both `cutsetviz app` and `streamlit run app.py`."""

import os
import signal
import sys
import threading
import webbrowser
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, suppress
from functools import partial
from importlib import import_module
from pathlib import Path

import streamlit as st

from cutsetviz.errors import CutsetvizError
from cutsetviz.ui.addresses import Addresses, addresses, network_interfaces
from cutsetviz.ui.entry import OPENING_NETWORK_VARIABLE
from cutsetviz.ui.entry.front_page import MIDDLEWARE
from cutsetviz.ui.jobs.memory import prepare_memory

# The script has a folder to itself: Streamlit would take a `pages` folder beside it for its own.
SCRIPT = Path(__file__).with_name("entry") / "script.py"
# How long one busy thread may keep the others waiting. A page needs Python's lock many times over.
_SWITCH_SECONDS = 0.001


def launch(network: str | None, host: str, port: int | None, open_browser: bool) -> int:
    """Serve until interrupted. `network` is a path or the key of an example."""
    _tune()  # `lifespan` does too, but by then Streamlit has started threads
    if network is not None:
        os.environ[OPENING_NETWORK_VARIABLE] = network
    # Unless headless, Streamlit advertises its skills for coding agents over the page.
    settings: dict[str, object] = {"server.address": host, "server.headless": True}
    if port is not None:
        settings["server.port"] = port
    sys.argv = [str(SCRIPT)]  # Streamlit reads the settings beside the program that started it
    app = st.App(
        SCRIPT, lifespan=partial(lifespan, open_browser=open_browser), middleware=MIDDLEWARE
    )
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # so that it too ends with status 0
    try:
        with suppress(KeyboardInterrupt):  # the usual way to stop
            app.run(config=settings)
    except OSError as error:
        raise CutsetvizError(
            f"The app cannot listen on '{host}': {error.strerror}. Give --host an address of this "
            "computer, or 0.0.0.0 for all of them."
        ) from None
    return 0


@asynccontextmanager
async def lifespan(_app: object, open_browser: bool | None = None) -> AsyncIterator[None]:
    """Entered once the port is open, before the first request is answered."""
    _tune()
    _stop_address_look_ups()
    found = addresses()
    _announce(found)
    if open_browser is None:
        open_browser = not st.get_option("server.headless")
    if open_browser and _has_screen():
        # Some browsers return only when they are closed.
        threading.Thread(target=webbrowser.open, args=[found.own], daemon=True).start()
    threading.Thread(target=_load_while_the_browser_does, daemon=True).start()
    yield


def _tune() -> None:
    prepare_memory()
    # No matrix here is large, and the library's own threads would only spin.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    sys.setswitchinterval(_SWITCH_SECONDS)


def _stop_address_look_ups() -> None:
    """Streamlit asks other hosts for this one's address when a page of another origin connects.

    No setting stops that. The module is private, and may change.
    """
    with suppress(ImportError):
        net_util = import_module("streamlit.net_util")
        vars(net_util).update(
            get_external_ip=lambda: None,
            get_internal_ip=lambda: next(iter(network_interfaces()), None),
        )


def _announce(found: Addresses) -> None:
    lines = [f"cutsetviz is running at {found.own}"]
    for url, interface in found.for_students.items():
        lines.append(f"Students type {url}" + (f" (on {interface})" if interface else ""))
    if found.is_offline:
        lines.append("This computer is on no network, so students cannot reach it.")
    with suppress(OSError):  # the server outlives whoever was reading
        print(*lines, "Press Ctrl+C to stop.", sep="\n", flush=True)


def _has_screen() -> bool:
    """Without one, Python would start a text browser in the server's terminal."""
    signs = ("DISPLAY", "WAYLAND_DISPLAY", "BROWSER")
    return sys.platform in ("win32", "darwin") or any(map(os.environ.get, signs))


def _load_while_the_browser_does() -> None:
    import_module("cutsetviz.ui.shell")
    from cutsetviz.formats.sources.course_folder import check_course_folder

    try:
        check_course_folder()
    except CutsetvizError as error:
        print(f"cutsetviz: warning: {error}", file=sys.stderr)
