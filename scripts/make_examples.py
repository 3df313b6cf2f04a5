"""Writes the files of the examples in `example_networks.py`.

python -m scripts.make_examples
"""

from pathlib import Path

from cutsetviz.formats.files import write_network
from cutsetviz.model.network import Network
from scripts import example_networks

FOLDER = Path(__file__).parents[1] / "sample_networks"
BUILDERS = {"late": example_networks.late}


def main() -> None:
    for key, build in BUILDERS.items():
        network, positions = build()
        write_network(Network(network.variables, key), FOLDER / f"{key}.bif", positions)


if __name__ == "__main__":
    main()
