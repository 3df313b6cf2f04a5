import dataclasses
import gzip
import hashlib
import os
import socket
import sys
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest

from cutsetviz.errors import CutsetvizError
from cutsetviz.formats.sources import catalogue
from cutsetviz.formats.sources.catalogue import CATALOGUE, fetch, load_entry, local_copy
from cutsetviz.formats.sources.course_folder import check_course_folder, course_files
from tests.formats.support import CASES
from tests.shared_data import reference, shared_path

DATA = gzip.compress((CASES / "single-node.bif").read_bytes())


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.requests.append(self.path)
        if self.path == "/missing":
            self.send_error(404)
        elif self.path == "/garbled":
            self.wfile.write(b"not HTTP\r\n")
        else:
            self.send_response(200)
            self.send_header("Content-Length", str(len(DATA)))
            self.end_headers()
            self.wfile.write(DATA[:20] if self.path == "/cut" else DATA)

    def log_message(self, *_):
        pass


@pytest.fixture(autouse=True)
def cache(tmp_path, monkeypatch):
    monkeypatch.setenv("CUTSETVIZ_CACHE", str(tmp_path / "new" / "cache"))
    monkeypatch.setenv("no_proxy", "*")
    monkeypatch.delenv("CUTSETVIZ_NETWORKS", raising=False)
    return tmp_path / "new" / "cache"


@pytest.fixture
def course(tmp_path, monkeypatch):
    monkeypatch.setenv("CUTSETVIZ_NETWORKS", str(tmp_path / "course"))
    (tmp_path / "course" / "week 2").mkdir(parents=True)
    return tmp_path / "course"


@pytest.fixture
def server():
    with HTTPServer(("127.0.0.1", 0), Handler) as running:
        running.requests = []
        threading.Thread(target=running.serve_forever, args=[0.01], daemon=True).start()
        yield running
        running.shutdown()


def entry_at(port, path="/spinner"):
    return dataclasses.replace(
        CATALOGUE[0],
        url=f"http://127.0.0.1:{port}{path}",
        sha256=hashlib.sha256(DATA).hexdigest(),
        filename="spinner.bif.gz",
    )


def test_a_network_is_downloaded_once_and_only_on_request(server, cache):
    entry = entry_at(server.server_port)
    assert local_copy(entry) is None
    assert server.requests == []
    assert load_entry(entry).network.names == ("Spinner",)
    assert fetch(entry) == local_copy(entry) == cache / "spinner.bif.gz"
    assert server.requests == ["/spinner"]


def test_a_damaged_copy_in_the_cache_is_replaced(server):
    entry = entry_at(server.server_port)
    fetch(entry).write_bytes(b"damaged")
    assert local_copy(entry) is None
    assert fetch(entry).read_bytes() == DATA


@pytest.mark.parametrize(
    ("path", "cause"), [("/missing", "404"), ("/cut", "checksum"), ("/garbled", "connection")]
)
def test_a_bad_download_is_explained_and_not_kept(server, cache, path, cause):
    with pytest.raises(CutsetvizError, match=f"downloaded: [^.]*{cause}"):
        fetch(entry_at(server.server_port, path))
    assert not cache.exists()


@pytest.mark.parametrize("listening", [False, True], ids=["refused", "silent"])
def test_offline_it_says_how_to_get_the_file(cache, monkeypatch, listening):
    monkeypatch.setattr(catalogue, "_TIMEOUT_SECONDS", 0.05)
    with socket.socket() as unanswered:
        unanswered.bind(("127.0.0.1", 0))
        if listening:
            unanswered.listen()
        entry = entry_at(unanswered.getsockname()[1])
        with pytest.raises(CutsetvizError) as error:
            fetch(entry)
    assert all(part in str(error.value) for part in (entry.url, str(cache), "CUTSETVIZ_NETWORKS"))


def test_an_unwritable_cache_names_the_remedy(server, cache):
    cache.parent.write_text("a file in the way")
    with pytest.raises(CutsetvizError, match="Set CUTSETVIZ_CACHE"):
        fetch(entry_at(server.server_port))


def test_the_course_folder_saves_the_download_but_a_namesake_does_not(server, course):
    entry = entry_at(server.server_port)
    (course / entry.filename).write_bytes(b"another network")
    assert local_copy(entry) is None
    (course / "week 2" / entry.filename).write_bytes(DATA)
    assert fetch(entry) == course / "week 2" / entry.filename
    assert server.requests == []


def test_the_course_folder_lists_networks_only(course):
    (course / ".git").mkdir()
    for name in (
        "B.NET",
        "a.bif",
        "week 2/c.erg.gz",
        "a.uai.evid",
        "x.pdf",
        "._a.bif",
        ".git/d.bif",
    ):
        (course / name).touch()
    labels = ["a.bif", "B.NET", "week 2/c.erg.gz"]
    assert list(course_files().items()) == [(label, course / label) for label in labels]


def test_without_a_course_folder_there_are_no_files(tmp_path):
    assert course_files() == course_files(tmp_path / "absent") == {}


def test_a_course_folder_that_is_unset_or_empty_is_in_order(tmp_path, monkeypatch):
    check_course_folder()
    monkeypatch.setenv("CUTSETVIZ_NETWORKS", str(tmp_path))
    check_course_folder()


@pytest.mark.parametrize(
    ("name", "cause"), [("gone", "does not exist"), ("a.bif", "is not a folder")]
)
def test_a_course_folder_that_is_none_is_reported(tmp_path, monkeypatch, name, cause):
    (tmp_path / "a.bif").touch()
    monkeypatch.setenv("CUTSETVIZ_NETWORKS", str(tmp_path / name))
    with pytest.raises(CutsetvizError, match=f"CUTSETVIZ_NETWORKS names '.*{name}', which {cause}"):
        check_course_folder()


@pytest.mark.skipif(sys.platform != "linux", reason="other systems refuse such a name")
def test_a_file_name_in_another_encoding_gets_a_label_that_can_be_shown(course):
    path = course / os.fsdecode(b"caf\xe9.bif")
    path.touch()
    assert course_files() == {r"caf\udce9.bif": path}


@pytest.mark.parametrize("entry", CATALOGUE, ids=lambda entry: entry.key)
def test_each_entry_agrees_with_the_published_file_and_address(entry):
    sources = shared_path("README.md")
    expected = reference(entry.key)
    assert local_copy(entry, sources.parent) == shared_path(expected["network"])
    assert entry.description.startswith(f"{expected['variables']} variables")
    _, _, _, owner, repository, commit, path = entry.url.split("/", 6)
    text = sources.read_text(encoding="utf-8")
    assert f"| {owner}/{repository} | `{commit}` |" in text
    assert f"| {owner}/{repository} | `{path}` | `{entry.sha256}` |" in text
