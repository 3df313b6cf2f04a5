"""What differs on computers that CI does not have."""

import errno
import io
import shutil
import ssl
import subprocess
import sys
import threading
from dataclasses import replace
from http.server import HTTPServer
from pathlib import Path

import certifi
import pytest
from packaging.requirements import Requirement

from cutsetviz import CutsetvizError, load
from cutsetviz.cli import main
from cutsetviz.figures.graphviz_worker import centres
from cutsetviz.formats.sources.catalogue import fetch
from tests.formats.sources.test_catalogue import DATA, Handler, entry_at
from tests.shared_data import unavailable

ROOT = Path(__file__).parents[1]


def requirements_on(system, machine):
    lines = (ROOT / "requirements.txt").read_text().splitlines()
    platform = {"sys_platform": system, "platform_machine": machine}
    wanted = [Requirement(line) for line in lines if not line.startswith("#")]
    wanted = [each for each in wanted if not each.marker or each.marker.evaluate(platform)]
    assert len({each.name for each in wanted}) == len(wanted)
    return {each.name: each.specifier for each in wanted}


def test_each_platform_asks_only_for_what_it_has_wheels_of():
    usual = requirements_on("linux", "x86_64")
    assert usual == requirements_on("darwin", "arm64") == requirements_on("win32", "AMD64")
    intel_mac = requirements_on("darwin", "x86_64")
    assert intel_mac.keys() == usual.keys()
    assert "0.62.1" in intel_mac["numba"] and "0.63" not in intel_mac["numba"]
    assert "2.3.5" in intel_mac["numpy"]
    assert usual.keys() - requirements_on("win32", "ARM64") == {"pygraphviz", "streamlit"}


def test_without_streamlit_the_app_says_how_to_get_it(monkeypatch, capsys):
    monkeypatch.setitem(sys.modules, "streamlit", None)
    assert main([]) == 2
    assert 'pip install ".[app]"' in capsys.readouterr().err


@pytest.mark.parametrize("program", ["dot", "sfdp"])
def test_graphs_are_laid_out_without_graphviz(monkeypatch, program):
    monkeypatch.setitem(sys.modules, "pygraphviz", None)
    network = load("car")
    points = centres(len(network) + 1, network.arcs, program)  # one has no arcs
    assert len(set(points)) == len(network) + 1
    if program == "dot":
        assert all(points[parent][1] < points[child][1] for parent, child in network.arcs)


@pytest.mark.parametrize(
    ("system", "filename", "status"), [("win32", None, 0), ("win32", "a?b", 2), ("linux", None, 2)]
)
def test_a_closed_pipe_on_windows_ends_quietly(
    monkeypatch, capsys, tmp_path, system, filename, status
):
    class Closed(io.FileIO):
        def write(self, _):
            monkeypatch.setattr(sys, "platform", system)  # late, as imports would believe it
            raise OSError(errno.EINVAL, "Invalid argument", filename)

    with Closed(tmp_path / "pipe", "w") as pipe, monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", pipe)
        assert main(["infer", "asia"]) == status
    assert bool(capsys.readouterr().err) == bool(status)


@pytest.mark.parametrize("trusted_by", ["certifi", "system", "nobody"])
def test_downloads_trust_certifi_as_well_as_the_system(monkeypatch, tmp_path, trusted_by):
    if not shutil.which("openssl"):
        unavailable("openssl, which makes the test's certificate, is absent")
    request = "req -x509 -newkey rsa:2048 -nodes -subj /CN=test -keyout key -out certificate"
    name = ["-addext", "subjectAltName=IP:127.0.0.1"]
    subprocess.run(["openssl", *request.split(), *name], cwd=tmp_path, check=True)
    certificate = str(tmp_path / "certificate")
    monkeypatch.setenv("SSL_CERT_FILE", certificate if trusted_by == "system" else "absent")
    monkeypatch.setenv("SSL_CERT_DIR", "absent")
    monkeypatch.setenv("CUTSETVIZ_CACHE", str(tmp_path))
    monkeypatch.setenv("no_proxy", "*")
    if trusted_by == "certifi":
        monkeypatch.setattr(certifi, "where", lambda: certificate)
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(certificate, tmp_path / "key")
    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        server.requests, server.socket = [], context.wrap_socket(server.socket, server_side=True)
        threading.Thread(target=server.handle_request, daemon=True).start()
        entry = entry_at(server.server_port)
        entry = replace(entry, url=entry.url.replace("http:", "https:"))
        if trusted_by == "nobody":
            with pytest.raises(CutsetvizError, match="CERTIFICATE_VERIFY_FAILED"):
                fetch(entry)
        else:
            assert fetch(entry).read_bytes() == DATA
