"""Starting the server and the browser, for the tests, the benchmarks and the screenshot script."""

import os
import shutil
import socket
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]


def launch_chromium(playwright):
    """The headless shell opens a page in half the time. Without either, Playwright's own."""
    path = shutil.which("chromium-headless-shell") or shutil.which("chromium")
    return playwright.chromium.launch(executable_path=path)


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def wait_for_port(process, port):
    while True:
        assert process.poll() is None, f"{process.args[0]} stopped"
        with socket.socket() as probe:
            if probe.connect_ex(("127.0.0.1", port)) == 0:
                return
        time.sleep(0.02)


@contextmanager
def serving(port, *arguments, **environment):
    """The app as `cutsetviz app` serves it. Gives its address."""
    with server_process(port, *arguments, **environment):
        yield f"http://127.0.0.1:{port}"


@contextmanager
def server_process(port, *arguments, **environment):
    command = [sys.executable, "-m", "cutsetviz", "app", "--no-browser", "--port", str(port)]
    process = subprocess.Popen([*command, *arguments], cwd=ROOT, env=os.environ | environment)
    try:
        wait_for_port(process, port)
        yield process
    finally:
        process.kill()
        process.wait()
