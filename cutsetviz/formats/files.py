"""Networks and evidence from files and to files. Every failure is a `CutsetvizError`."""

import gzip
from dataclasses import replace
from pathlib import Path, PurePath

from cutsetviz.formats import findings
from cutsetviz.formats.disk import read_bytes, write_atomically
from cutsetviz.formats.networks.detection import NETWORK_EXTENSIONS, choose_reader, split_filename
from cutsetviz.formats.networks.pyagrum import reversal_notices
from cutsetviz.formats.networks.writing import WRITABLE_FORMATS, format_network
from cutsetviz.formats.parsing.draft import NetworkFile
from cutsetviz.formats.parsing.problems import encodable, in_file
from cutsetviz.formats.parsing.text import decode_text
from cutsetviz.model.evidence import Evidence
from cutsetviz.model.network import Network
from cutsetviz.model.project import Positions

__all__ = [
    "NETWORK_EXTENSIONS",
    "WRITABLE_FORMATS",
    "NetworkFile",
    "decode_text",
    "format_network",
    "parse_evidence",
    "parse_network",
    "read_bytes",
    "read_evidence",
    "read_network",
    "write_network",
]


def parse_network(data: bytes, filename: str) -> NetworkFile:
    """The network in a file's bytes, gzipped or not. The content decides the format."""
    text, notices = decode_text(data, filename)
    stem, extension = split_filename(filename)
    with in_file(filename):
        draft = choose_reader(text, extension)(text)
        draft.notices[:0] = notices
        file = draft.finish(stem or "network")
    if draft.is_by_pyagrum:
        alarms = reversal_notices(file.network, encodable(PurePath(filename).name))
        file = replace(file, notices=(*alarms, *file.notices))
    return file


def read_network(path: Path) -> NetworkFile:
    return parse_network(read_bytes(path), str(path))


def write_network(
    network: Network, path: Path, positions: Positions | None = None
) -> tuple[str, ...]:
    """Write the whole file or nothing, and return the notices. The extension picks the format."""
    with in_file(str(path)):
        text, notices = format_network(network, split_filename(path.name)[1], positions)
    data = text.encode()
    if path.suffix.lower() == ".gz":
        data = gzip.compress(data, compresslevel=6, mtime=0)
    write_atomically(path, data)
    return notices


def parse_evidence(data: bytes, filename: str, network: Network) -> Evidence:
    """The findings in an .evid file of any layout, or in a JSON object of names to states."""
    text = decode_text(data, filename).text
    with in_file(filename):
        return findings.read(text, network)


def read_evidence(path: Path, network: Network) -> Evidence:
    return parse_evidence(read_bytes(path), str(path), network)
