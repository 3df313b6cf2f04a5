"""Where the running server can be reached. Only this computer's own settings are read."""

import socket
from ipaddress import ip_address
from typing import NamedTuple

import psutil
import streamlit as st

_EVERY_INTERFACE = ("0.0.0.0", "::", "", None)


class Addresses(NamedTuple):
    own: str
    """For the browser on this computer."""
    for_students: dict[str, str]
    """Each with its interface's name, where there is a choice."""
    is_offline: bool = False


def addresses() -> Addresses:
    host = st.get_option("server.address")
    if host not in _EVERY_INTERFACE:
        return Addresses(_url(host), {} if is_loopback(host) else {_url(host): ""})
    found = network_interfaces()
    urls = {_url(address): name if len(found) > 1 else "" for address, name in found.items()}
    return Addresses(_url("localhost"), urls, is_offline=not found)


def network_interfaces() -> dict[str, str]:
    """The IPv4 addresses by which others may reach this computer, with their interfaces' names."""
    try:
        running = {name for name, state in psutil.net_if_stats().items() if state.isup}
        listed = psutil.net_if_addrs()
    except OSError:  # some sandboxes do not tell
        return {}
    return {
        each.address: name
        for name, entries in listed.items()
        for each in entries
        if name in running and each.family == socket.AF_INET
        if not is_loopback(each.address) and not ip_address(each.address).is_link_local
    }


def is_loopback(host: str) -> bool:
    """
    >>> [is_loopback(host) for host in ("localhost", "::1", "127.0.1.1", "10.0.0.7", "lab")]
    [True, True, True, False, False]
    """
    try:
        return ip_address(host).is_loopback
    except ValueError:
        return host.lower() == "localhost"


def _url(host: str) -> str:
    scheme = "https" if st.get_option("server.sslCertFile") else "http"
    name = f"[{host}]" if ":" in host else host
    path = st.get_option("server.baseUrlPath").strip("/")
    return f"{scheme}://{name}:{st.get_option('server.port')}/{path}".rstrip("/")
