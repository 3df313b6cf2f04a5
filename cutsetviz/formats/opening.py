"""Opening a file of any kind as a project: a network, a saved project, or evidence."""

from dataclasses import replace
from typing import NamedTuple

from cutsetviz.formats.files import NetworkFile, decode_text, parse_evidence, parse_network
from cutsetviz.formats.networks.detection import split_filename
from cutsetviz.formats.stored.project import is_project, parse_project
from cutsetviz.model.project import Project


class Opened(NamedTuple):
    project: Project
    notices: tuple[str, ...] = ()


def from_network_file(file: NetworkFile, story: str = "") -> Opened:
    return Opened(Project(file.network, file.positions, story=story), file.notices)


def open_project(data: bytes, filename: str) -> Opened:
    """A saved project, or a new one around the network in the file."""
    text, notices = decode_text(data, filename)
    if is_project(text):
        return Opened(parse_project(data, filename), notices)
    return from_network_file(parse_network(data, filename))


def holds_evidence(data: bytes, filename: str) -> bool:
    text = decode_text(data, filename).text
    if text.lstrip().startswith("{"):
        return not is_project(text)
    return split_filename(filename)[1] == "evid" and not text.lstrip()[0].isalpha()


def with_evidence_file(project: Project, data: bytes, filename: str) -> Project:
    evidence = parse_evidence(data, filename, project.drawn)
    return replace(project, findings=evidence.named(project.drawn))
