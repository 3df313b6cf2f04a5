"""Writes the files of the examples in `example_networks.py`, and the wells' exact posteriors.

python -m scripts.make_examples
"""

import json
from pathlib import Path

from cutsetviz.formats.files import write_network
from cutsetviz.formats.sources.examples import load_example
from cutsetviz.model.network import Network
from cutsetviz.sampling.conditioning import conditioned_posterior
from cutsetviz.sampling.plan import make_plan
from cutsetviz.structure.w_cutset import set_cover_w_cutset
from scripts.example_networks import late, skater, stairs, wells

FOLDER = Path(__file__).parents[1] / "sample_networks"
BUILDERS = {build.__name__: build for build in (skater, wells, stairs, late)}

_CONDITIONING_WIDTH = 10  # tables of some tens of megabytes


def write_solution(key: str) -> None:
    """Conditioning trades the memory that exact inference lacks for time."""
    network, evidence = load_example(key).network, load_example(key).evidence
    cutset = set_cover_w_cutset(network, evidence, _CONDITIONING_WIDTH)
    posterior = conditioned_posterior(make_plan(network, evidence, cutset))
    marginals = (each.tolist() for each in posterior.marginals)
    solution = {
        "fingerprint": network.fingerprint,
        "evidence": evidence.named(network),
        "conditioned_on": [network.names[v] for v in cutset],
        "log_p_evidence": posterior.log_p_evidence,
        "marginals": dict(zip(network.names, marginals, strict=True)),
    }
    text = json.dumps(solution, indent=2) + "\n"
    (FOLDER / f"{key}.solution.json").write_text(text, encoding="utf-8")


def main() -> None:
    for key, build in BUILDERS.items():
        network, positions = build()
        write_network(Network(network.variables, key), FOLDER / f"{key}.bif", positions)
    write_solution("wells")


if __name__ == "__main__":
    main()
