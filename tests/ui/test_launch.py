"""Each way of starting the server, in a process that can reach no other host."""

import json
import os
import signal
import socket
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path
from types import SimpleNamespace
from urllib.request import ProxyHandler, Request, build_opener

import pytest
from streamlit.testing.v1 import AppTest
from websockets.exceptions import InvalidStatus
from websockets.sync.client import connect

from cutsetviz.ui import addresses
from cutsetviz.ui.dialogs import sharing
from tests.browser.processes import ROOT, free_port


@contextmanager
def started(*words, stop=signal.SIGINT, **environment):
    """`lines` are what it prints up to its last line of greeting, and later all that it prints."""
    command = [sys.executable, str(Path(__file__).with_name("sealed.py")), *map(str, words)]
    settings = os.environ | {"PYTHONPATH": str(ROOT), "DISPLAY": ":0"} | environment
    with subprocess.Popen(
        command, env=settings, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True
    ) as process:
        lines = []

        def read_until(words):
            while not any(words in line for line in lines):
                lines.append(process.stdout.readline())
                assert lines[-1], lines
            return next(line for line in lines if words in line).strip()

        try:
            url = read_until("cutsetviz is running at").split()[-1]
            read_until("Press Ctrl+C")
            yield SimpleNamespace(url=url, lines=lines, read_until=read_until)
            process.send_signal(stop)
            lines += process.communicate(timeout=120)[0].splitlines()
        finally:
            process.kill()
    assert [line for line in lines if "OUTSIDE" in line or "Traceback" in line] == []
    assert process.returncode == 0 or words[0] == "streamlit"
    server_state = json.loads(lines[-1])
    assert server_state == {"switch": 0.001, "objects": 50_000, "nudge": False}


def is_served(url):
    """With the line for older browsers."""
    request = Request(f"{url}/race", headers={"Accept": "text/html", "Accept-Encoding": "gzip"})
    with build_opener(ProxyHandler({})).open(request) as response:
        return response.read().count(b".toArray ??=") == 1


def test_the_default_command_opens_the_browser_and_asks_nobody():
    with started("cutsetviz") as server:
        assert server.url.startswith("http://127.0.0.1:") and is_served(server.url)
        assert server.read_until("BROWSER") == f"BROWSER {server.url}"
    assert not any("treamlit" in line or "Students" in line for line in server.lines)


def test_a_class_server_prints_the_address_to_type_and_asks_nobody():
    port = free_port()
    words = ["cutsetviz", "--host", "0.0.0.0", "--port", port, "--no-browser"]
    with started(*words, stop=signal.SIGTERM) as server:
        assert server.url == f"http://localhost:{port}"
        assert server.read_until("Students") == f"Students type http://192.0.2.7:{port}"
        # Streamlit would compare this origin with the machine's public address.
        stream = f"ws://127.0.0.1:{port}/_stcore/stream"
        with pytest.raises(InvalidStatus):
            connect(stream, origin="http://elsewhere.invalid", proxy=None)
    assert not any("BROWSER" in line for line in server.lines)


def test_streamlit_run_is_tuned_and_checks_the_course_folder(tmp_path):
    words = ["streamlit", "run", ROOT / "app.py", "--server.port", free_port()]
    with started(*words, CUTSETVIZ_NETWORKS=str(tmp_path / "absent")) as server:
        assert is_served(server.url) and server.read_until("BROWSER").endswith(server.url)
        assert "which does not exist" in server.read_until("cutsetviz: warning")


def test_app_py_still_runs_as_a_page():
    page = AppTest.from_file(str(ROOT / "app.py"), default_timeout=120).run()
    assert not page.exception and "workspace" in page.session_state


def test_an_address_that_is_not_this_computers_is_refused():
    command = [sys.executable, Path(__file__).with_name("sealed.py"), "cutsetviz", "--host"]
    settings = os.environ | {"PYTHONPATH": str(ROOT)}
    finished = subprocess.run([*command, "192.0.2.7"], env=settings, capture_output=True, text=True)
    assert finished.returncode == 2 and "cannot listen on '192.0.2.7'" in finished.stderr


@pytest.mark.parametrize(
    ("host", "plugged_in", "own", "students"),
    [
        ("127.0.0.1", "wifi", "127.0.0.1", {}),
        ("::1", "wifi", "[::1]", {}),
        ("192.0.2.7", "wifi vpn", "192.0.2.7", {"192.0.2.7": ""}),
        ("0.0.0.0", "lo wifi cable", "localhost", {"192.0.2.7": ""}),
        ("::", "wifi vpn", "localhost", {"192.0.2.7": "wifi", "198.51.100.3": "vpn"}),
        ("0.0.0.0", "lo", "localhost", {}),
    ],
)
def test_students_get_the_addresses_that_can_work(monkeypatch, host, plugged_in, own, students):
    cards = {"lo": "127.0.0.1", "wifi": "192.0.2.7", "vpn": "198.51.100.3", "cable": "169.254.0.9"}
    listed = {
        name: [SimpleNamespace(family=socket.AF_INET, address=address)]
        for name, address in cards.items()
    }
    listed["wifi"].append(SimpleNamespace(family=socket.AF_INET6, address="2001:db8::7"))
    states = {name: SimpleNamespace(isup=name in plugged_in) for name in cards}
    options = {"server.address": host, "server.port": 80, "server.baseUrlPath": "/bn/"}
    monkeypatch.setattr(addresses.psutil, "net_if_addrs", lambda: listed)
    monkeypatch.setattr(addresses.psutil, "net_if_stats", lambda: states)
    monkeypatch.setattr(addresses.st, "get_option", options.get)
    assert addresses.addresses() == (
        f"http://{own}:80/bn",
        {f"http://{address}:80/bn": name for address, name in students.items()},
        plugged_in == "lo",
    )


@pytest.mark.parametrize(
    ("typed", "shared"),
    [
        ("http://localhost:8501/step", "http://192.0.2.7:8501/step"),
        ("http://localhost:9000/step", "http://localhost:9000/step"),
        ("http://class.test:8501/", "http://class.test:8501/"),
    ],
)
def test_a_lecturers_link_has_the_students_address(monkeypatch, typed, shared):
    found = addresses.Addresses("http://localhost:8501", {"http://192.0.2.7:8501": ""})
    monkeypatch.setattr(sharing, "addresses", lambda: found)
    assert sharing._for_others(typed) == shared
