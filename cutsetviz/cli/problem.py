"""From a command's arguments to its network, evidence and cutset."""

from argparse import Namespace
from dataclasses import replace
from pathlib import Path

from cutsetviz.api.inputs import open_network
from cutsetviz.errors import CutsetvizError
from cutsetviz.formats.files import NetworkFile, read_evidence
from cutsetviz.model.evidence import Evidence, located_likelihoods
from cutsetviz.model.likelihood import Likelihood, with_virtual_children
from cutsetviz.model.network import Network
from cutsetviz.model.titles import Directory


def read_problem(options: Namespace) -> tuple[NetworkFile, dict[str, str]]:
    """The network gets a virtual child for each --likelihood, which the API takes as observed."""
    file = open_network(options.network)
    findings, likelihoods = read_findings(options, file.network)
    return replace(file, network=with_virtual_children(file.network, likelihoods)), findings


def read_findings(
    options: Namespace, network: Network
) -> tuple[dict[str, str], dict[int, Likelihood]]:
    variables = Directory.of_variables(network)
    pairs = [_finding(network, variables, text) for text in options.evidence]
    findings = list(Evidence.from_names(network, pairs).items())
    if options.evidence_file is not None:
        findings += read_evidence(Path(options.evidence_file), network).items()
    uncertain = (_likelihood(variables, text) for text in options.likelihood)
    return Evidence(network, findings).named(network), located_likelihoods(network, uncertain)


def _finding(network: Network, variables: Directory, text: str) -> tuple[str, str]:
    """Split VAR=STATE. Either side may hold an equals sign of its own, as in Age=>=65."""
    splits = [(text[:k], text[k + 1 :]) for k, sign in enumerate(text) if sign == "="]
    if not splits:
        raise CutsetvizError(f"--evidence needs the form VAR=STATE, but '{text}' has no '='.")
    splits += [(name.strip(), state.strip()) for name, state in splits]
    known = [(name, state) for name, state in splits if name in variables]
    known.sort(key=lambda split: split[0] not in network.names)
    valid = (
        (name, state)
        for name, state in known
        if state in Directory.of_states(network.variables[variables.index(name)])
    )
    return next(valid, (known or splits)[0])


def _likelihood(variables: Directory, text: str) -> tuple[str, list[float]]:
    name, sign, listed = text.rpartition("=")
    if not sign:
        raise CutsetvizError(f"--likelihood needs the form VAR=0.8,0.3, but '{text}' has no '='.")
    numbers = []
    for word in listed.split(","):
        try:
            numbers.append(float(word))
        except ValueError:
            raise CutsetvizError(
                f"--likelihood {text}: '{word}' is not a number. Give one number for each state, "
                "with commas between them, as in VAR=0.8,0.3."
            ) from None
    return name if name in variables else name.strip(), numbers


def cutset_names(network: Network, text: str | None) -> list[str] | None:
    """Split A,B at every comma that is not part of a variable's name or title."""
    if text is None:
        return None
    parts, names = text.split(","), []
    known = {*network.names, *network.labels}
    runs = range(max((name.count(",") for name in known), default=0) + 1, 0, -1)
    while parts:
        taken = next((n for n in runs if ",".join(parts[:n]).strip() in known), 1)
        names.append(",".join(parts[:taken]).strip())
        del parts[:taken]
    return [name for name in names if name]
