"""Recompute the numbers of this folder with cutsetviz, and compare them with the saved ones."""

import json
import sys
from pathlib import Path
from statistics import fmean
from typing import Any

import cutsetviz

HERE = Path(__file__).parent
TOLERANCE = 1e-9


def estimates(network: cutsetviz.Network, arguments: dict[str, Any]) -> list[float]:
    """The probabilities of the states of the unobserved variables, in file order."""
    marginals = cutsetviz.infer(network, **arguments).marginals
    unobserved = [name for name in marginals if name not in arguments["evidence"]]
    return [p for name in unobserved for p in marginals[name].values()]


def squared_error(network: cutsetviz.Network, arguments: dict[str, Any]) -> float:
    findings = {key: each for key, each in arguments.items() if key in ("evidence", "likelihood")}
    exact = estimates(network, findings)
    return fmean((p - q) ** 2 for p, q in zip(estimates(network, arguments), exact, strict=True))


def agrees(title: str, found: list[float], saved: list[float]) -> bool:
    gap = max((abs(p - q) for p, q in zip(found, saved, strict=True)), default=0)
    print(f"{title}: {'the same' if gap <= TOLERANCE else f'DIFFERENT, by {gap:.3g}'}")
    return gap <= TOLERANCE


def main() -> int:
    network = cutsetviz.load(HERE / "project.cutsetviz.json")
    saved = json.loads((HERE / "data" / "results.json").read_text(encoding="utf-8"))
    checks = [
        agrees(run["title"], estimates(network, run["arguments"]), run["estimates"])
        for run in saved["runs"]
    ]
    for error in saved["errors"]:
        mse = fmean(squared_error(network, arguments) for arguments in error["runs"])
        checks.append(agrees(f"{error['title']} ({mse:.3g})", [mse**0.5], [error["mse"] ** 0.5]))
    for chain in saved["chains"]:
        events = cutsetviz.trace(network, **chain["arguments"]).events
        drawn = [p for e in events if e["kind"] == "draw" for p in e["distribution"].values()]
        checks.append(agrees(chain["title"], drawn, chain["distributions"]))
    return 0 if all(checks) else 1


if __name__ == "__main__":
    sys.exit(main())
