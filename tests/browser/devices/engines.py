"""The system's Firefox and WebKitGTK, which Playwright cannot drive: it needs its own builds.

Each gives `send(command, **parameters)` for the few WebDriver commands in COMMANDS. Debian has
no geckodriver, so Firefox gets them over Marionette, the protocol that geckodriver would speak.
"""

import http.client
import json
import os
import shutil
import signal
import socket
import subprocess
from contextlib import closing, contextmanager, suppress

from tests.browser.processes import free_port, wait_for_port
from tests.shared_data import unavailable

COMMANDS = {
    "Navigate": "url",
    "ExecuteScript": "execute/sync",
    "PerformActions": "actions",
    "SetWindowRect": "window/rect",
}
PATIENCE = 180  # seconds; only a failure waits this long
# Firefox's own errands. The proxy would refuse any that is missing here.
QUIET_FIREFOX = {
    "app.normandy.enabled": False,
    "browser.newtabpage.enabled": False,
    "browser.region.network.url": "",
    "browser.startup.page": 0,
    "datareporting.healthreport.uploadEnabled": False,
    "datareporting.usage.uploadEnabled": False,
    "dom.push.connection.enabled": False,
    "extensions.getAddons.cache.enabled": False,
    "extensions.systemAddon.update.enabled": False,
    "media.gmp-manager.updateEnabled": False,
    "network.captive-portal-service.enabled": False,
    "network.connectivity-service.enabled": False,
    "network.dns.disabled": True,
    "network.proxy.allow_bypass": False,
    "network.proxy.failover_direct": False,
    "network.trr.mode": 5,
    "services.settings.server": "data:,#remote-settings-dummy/v1",
}


@contextmanager
def firefox(home, proxy_port):
    port = free_port()
    settings = QUIET_FIREFOX | {
        "marionette.port": port,
        "network.proxy.type": 1,
        "network.proxy.socks": "127.0.0.1",
        "network.proxy.socks_port": proxy_port,
        "network.proxy.socks5_remote_dns": True,
    }
    lines = (f'user_pref("{name}", {json.dumps(value)});\n' for name, value in settings.items())
    (home / "user.js").write_text("".join(lines))
    command = [_program("firefox-esr", "firefox"), "--headless", "--marionette", "--profile", home]
    with _running(command, home, MOZ_REMOTE_SETTINGS_DEVTOOLS="1") as process:
        wait_for_port(process, port)
        with socket.create_connection(("127.0.0.1", port), PATIENCE) as link:
            answers = link.makefile("rb")

            def receive():
                length = b"".join(iter(lambda: answers.read(1).strip(b":"), b""))
                return json.loads(answers.read(int(length)))

            def send(command, **parameters):
                message = json.dumps([0, 0, f"WebDriver:{command}", parameters]).encode()
                link.sendall(b"%d:%s" % (len(message), message))
                *_, error, result = receive()
                assert not error, error
                return (result or {}).get("value")

            receive()  # its greeting
            send("NewSession")
            yield send


@contextmanager
def webkit(home, proxy_port):
    driver, port = _program("WebKitWebDriver"), free_port()
    with (
        _virtual_screen(home) as display,
        _running([driver, f"--port={port}"], home, DISPLAY=display, GDK_BACKEND="x11") as process,
    ):
        wait_for_port(process, port)

        def post(path, body):
            with closing(http.client.HTTPConnection("127.0.0.1", port, timeout=PATIENCE)) as link:
                link.request("POST", path, json.dumps(body).encode())
                response = link.getresponse()
                value = json.load(response)["value"]
            assert response.status == 200, value
            return value

        # WebDriver's own setting for a SOCKS proxy has no effect here.
        options = {"args": ["--automation", f"--proxy=socks5://127.0.0.1:{proxy_port}"]}
        wishes = {"alwaysMatch": {"webkitgtk:browserOptions": options}}
        session = post("/session", {"capabilities": wishes})["sessionId"]
        yield lambda command, **body: post(f"/session/{session}/{COMMANDS[command]}", body)


@contextmanager
def _virtual_screen(home):
    command = [_program("Xvfb"), "-displayfd", "1", "-screen", "0", "1400x900x24"]
    with _running(command, home, stdout=subprocess.PIPE) as process:
        yield f":{int(process.stdout.readline())}"


def _program(*names):
    found = next(filter(None, map(shutil.which, names)), None)
    return found or unavailable(f"{names[0]} is absent: .ci/run names its Debian package")


@contextmanager
def _running(command, home, stdout=None, **environment):
    """With a home of its own, and in a group of its own, so that its children end with it."""
    buses = dict.fromkeys(("DBUS_SESSION_BUS_ADDRESS", "DBUS_SYSTEM_BUS_ADDRESS"), "disabled:")
    settings = {"PATH": os.environ["PATH"], "HOME": str(home)} | buses | environment
    with subprocess.Popen(command, env=settings, stdout=stdout, start_new_session=True) as process:
        try:
            yield process
        finally:
            with suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGTERM)
