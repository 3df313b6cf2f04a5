"""What each command does with its parsed arguments. Each returns the exit status."""

import json
import sys
from argparse import Namespace
from collections.abc import Callable, Iterable
from pathlib import Path

from cutsetviz import api, cli_text
from cutsetviz.api_inputs import open_network
from cutsetviz.api_results import Cutset, Inference, Trace
from cutsetviz.errors import CutsetvizError
from cutsetviz.formats.files import NetworkFile, read_evidence, write_network
from cutsetviz.model.evidence import Evidence
from cutsetviz.model.network import Network


def _infer(options: Namespace) -> int:
    file, evidence = read_problem(options)
    with cli_text.progress_bar(sys.stderr) as progress:
        result = api.infer(
            file.network,
            evidence,
            method=options.method,
            w=options.w,
            cutset=cutset_names(file.network, options.cutset),
            samples=options.samples,
            seconds=options.seconds,
            chains=options.chains,
            scan=options.scan,
            estimator=options.estimator,
            burn_in=options.burn_in,
            start=options.start,
            memo=options.memo,
            threads=options.threads,
            seed=options.seed,
            progress=progress,
        )
    lines = cli_text.inference_lines(result, options.method, evidence)
    return _report(options, result, lines, [*file.notices, *result.warnings])


def _cutset(options: Namespace) -> int:
    file, evidence = read_problem(options)
    result = api.find_cutset(file.network, evidence, w=options.w)
    return _report(options, result, cli_text.cutset_lines(result), file.notices)


def _trace(options: Namespace) -> int:
    file, evidence = read_problem(options)
    cutset = cutset_names(file.network, options.cutset)
    result = api.trace(
        file.network,
        evidence,
        w=options.w,
        cutset=cutset,
        samples=options.samples,
        seed=options.seed,
    )
    return _report(options, result, cli_text.trace_lines(result), file.notices)


def _convert(options: Namespace) -> int:
    file = open_network(options.network)
    warn([*file.notices, *write_network(file.network, Path(options.out), file.positions)])
    return 0


COMMANDS: dict[str, Callable[[Namespace], int]] = {
    "infer": _infer,
    "cutset": _cutset,
    "trace": _trace,
    "convert": _convert,
}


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


def _report(
    options: Namespace,
    result: Inference | Cutset | Trace,
    lines: Iterable[str],
    warnings: Iterable[str],
) -> int:
    if options.json:
        print(json.dumps(vars(result) | {"warnings": list(warnings)}, allow_nan=False), flush=True)
    else:
        print("\n".join(lines), flush=True)
        warn(warnings)
    return 0


def warn(warnings: Iterable[str]) -> None:
    for warning in warnings:
        print(f"cutsetviz: warning: {warning}", file=sys.stderr)
