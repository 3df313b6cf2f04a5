"""Runs a module as `python -m` would, with stand-ins for the browser and the network card.

Whatever would reach another host is stopped, and printed after the word OUTSIDE.
"""

import atexit
import gc
import json
import os
import runpy
import signal
import socket
import sys
import webbrowser
from types import SimpleNamespace

import psutil
from streamlit import net_util
from streamlit.web import skills

OWN = ("127.0.0.1", "localhost", "0.0.0.0", "::1", None)


def say(line):
    os.write(1, f"{line}\n".encode())  # in one piece, whatever other threads are printing


def refuse_other_hosts(event, arguments):
    if event in ("socket.connect", "socket.sendto"):
        host = arguments[1][0]
    elif event in ("socket.getaddrinfo", "socket.gethostbyname", "socket.gethostbyaddr"):
        host = arguments[0]
    else:
        return
    if host not in OWN:
        say(f"OUTSIDE {event} {host}")
        raise OSError("No other host may be asked.")


def report_state():
    nudge = skills.nudge_suppression_reason() not in ("headless", "welcome_hidden")
    switch = round(sys.getswitchinterval(), 4)
    say(json.dumps({"switch": switch, "objects": gc.get_threshold()[0], "nudge": nudge}))


if __name__ == "__main__":
    sys.addaudithook(refuse_other_hosts)
    net_util.get_external_ip = net_util.get_internal_ip = lambda: say("OUTSIDE look-up")
    skills.update_global_skills = lambda: None  # it writes to the user's home
    webbrowser.open = lambda url: say(f"BROWSER {url}")
    card = SimpleNamespace(family=socket.AF_INET, address="192.0.2.7")
    psutil.net_if_addrs = lambda: {"wifi": [card]}
    psutil.net_if_stats = lambda: {"wifi": SimpleNamespace(isup=True)}
    signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job inherits none
    atexit.register(report_state)
    sys.argv = sys.argv[1:]
    runpy.run_module(sys.argv[0], run_name="__main__")
