"""From what a caller gives, by name, to the engine's values."""

from collections.abc import Iterable, Mapping, Sequence
from os import PathLike
from os.path import exists, isdir
from pathlib import Path

from cutsetviz.api.options import check_whole
from cutsetviz.errors import CutsetvizError
from cutsetviz.formats.files import NetworkFile, read_bytes
from cutsetviz.formats.opening import open_project
from cutsetviz.formats.sources.examples import example_keys, load_example
from cutsetviz.model.evidence import Evidence, located_likelihoods
from cutsetviz.model.likelihood import reports, with_virtual_children
from cutsetviz.model.network import Floats, Network
from cutsetviz.model.titles import Directory
from cutsetviz.structure.loop_cutset import greedy_loop_cutset
from cutsetviz.structure.w_cutset import set_cover_w_cutset

Likelihoods = Mapping[str, Sequence[float] | Floats]


def open_network(source: str | PathLike[str]) -> NetworkFile:
    """The network or project at this path or, if there is none, the example of this name."""
    if not isinstance(source, str | PathLike):
        raise CutsetvizError(f"Give a path or an example's name, not {type(source).__name__}.")
    if source in example_keys() and (isdir(source) or not exists(source)):
        example = load_example(str(source))
        return NetworkFile(example.network, example.positions, ())
    if isinstance(source, str) and not exists(source) and source == Path(source).stem:
        raise CutsetvizError(
            f"There is no file or example named '{source}'. "
            f"The examples are {', '.join(example_keys())}."
        )
    project, notices = open_project(read_bytes(Path(source)), str(Path(source)))
    return NetworkFile(project.loaded, project.positions, notices)


def checked_problem(
    network: Network, findings: Mapping[str, str] | None, likelihood: Likelihoods | None
) -> tuple[Network, Evidence]:
    """The network with a virtual child for each likelihood, and the evidence on that network."""
    evidence = checked_evidence(network, findings)
    if likelihood is None:
        return network, evidence
    if not isinstance(likelihood, Mapping) or not all(isinstance(key, str) for key in likelihood):
        raise CutsetvizError(
            "'likelihood' must map names of variables to lists with a number for each state, "
            'such as {"Rain": [0.8, 0.3]}.'
        )
    network = with_virtual_children(network, located_likelihoods(network, likelihood.items()))
    return network, Evidence(network, [*evidence.items(), *reports(network)])


def checked_evidence(network: Network, findings: Mapping[str, str] | None) -> Evidence:
    """Any virtual children of the network are observed too."""
    if not isinstance(network, Network):
        raise CutsetvizError(
            f"'network' must be a Network, not {type(network).__name__}. Get one from load()."
        )
    if findings is None:
        findings = {}
    if not isinstance(findings, Mapping) or not all(
        isinstance(each, str) for finding in findings.items() for each in finding
    ):
        raise CutsetvizError(
            "'evidence' must map names of variables to names of states, all as text, "
            'such as {"Rain": "yes"}. Uncertain findings go in \'likelihood\'.'
        )
    given = Evidence.from_names(network, findings.items())
    return Evidence(network, [*given.items(), *reports(network)])


def chosen_cutset(
    network: Network, evidence: Evidence, w: int | None, names: Iterable[str] | None
) -> tuple[int, ...]:
    """The named variables, or else a w-cutset, or else a loop-cutset; in file order."""
    if w is not None:
        check_whole("w", w, 0)
    if names is not None:
        if isinstance(names, str) or not isinstance(names, Iterable):
            raise CutsetvizError(f"'cutset' must be a list of names, not {names!r}.")
        variables = Directory.of_variables(network)
        return tuple(sorted({variables.index(str(name)) for name in names}))
    if w is not None:
        return set_cover_w_cutset(network, evidence, w)
    return greedy_loop_cutset(network, evidence)
