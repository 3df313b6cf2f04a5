"""From a command's arguments to its network, evidence and cutset."""

from argparse import Namespace
from pathlib import Path

from cutsetviz.api.inputs import open_network
from cutsetviz.errors import CutsetvizError
from cutsetviz.formats.files import NetworkFile, read_evidence
from cutsetviz.model.evidence import Evidence
from cutsetviz.model.network import Network


def read_problem(options: Namespace) -> tuple[NetworkFile, dict[str, str]]:
    file = open_network(options.network)
    network = file.network
    pairs = [_finding(network, text) for text in options.evidence]
    findings = list(Evidence.from_names(network, pairs).items())
    if options.evidence_file is not None:
        findings += read_evidence(Path(options.evidence_file), network).items()
    return file, Evidence(network, findings).named(network)


def _finding(network: Network, text: str) -> tuple[str, str]:
    """Split VAR=STATE. Either side may hold an equals sign of its own, as in Age=>=65."""
    splits = [(text[:k], text[k + 1 :]) for k, sign in enumerate(text) if sign == "="]
    if not splits:
        raise CutsetvizError(f"--evidence needs the form VAR=STATE, but '{text}' has no '='.")
    splits += [(name.strip(), state.strip()) for name, state in splits]
    known = [(name, state) for name, state in splits if name in network.names]
    valid = [
        (n, state) for n, state in known if state in network.variables[network.index(n)].states
    ]
    return (valid or known or splits)[0]


def cutset_names(network: Network, text: str | None) -> list[str] | None:
    """Split A,B at every comma that is not part of a variable's name."""
    if text is None:
        return None
    parts, names = text.split(","), []
    known = set(network.names)
    runs = range(max((name.count(",") for name in known), default=0) + 1, 0, -1)
    while parts:
        taken = next((n for n in runs if ",".join(parts[:n]).strip() in known), 1)
        names.append(",".join(parts[:taken]).strip())
        del parts[:taken]
    return [name for name in names if name]
