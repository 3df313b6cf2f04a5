"""Reading time against file size: `python benchmarks/reading.py [FILE ...]`.

Each format is read at three sizes. The last column is the time per byte relative to the smallest
size in the same run, so it stays near 1 if reading is linear. Any files named are timed too.
"""

import sys
import timeit
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import numpy as np

from cutsetviz.formats.files import WRITABLE_FORMATS, format_network, parse_network, read_network
from cutsetviz.formats.parsing.numerals import format_rows
from cutsetviz.model.network import Network, Variable

SCALES = (1, 4, 16)
REPEATS = 3


def banded_network(count: int, parents: int) -> Network:
    """Binary variables, each a child of the `parents` before it."""
    rng, names = np.random.default_rng(0), [f"X{v}" for v in range(count)]
    families = (names[max(0, v - parents) : v] for v in range(count))
    return Network(
        Variable(name, "ab", family, rng.dirichlet([1, 1], size=[2] * len(family)))
        for name, family in zip(names, families, strict=True)
    )


SHAPES: dict[str, Callable[[int], Network]] = {
    "more variables": lambda scale: banded_network(400 * scale, parents=2),
    "larger tables": lambda scale: banded_network(18, parents=8 + scale.bit_length()),
}


def netica_lines(network: Network) -> Iterator[str]:
    yield "bnet banded {"
    for each in network.variables:
        rows = ",\n".join(format_rows(each.table, ", "))
        yield f"node {each.name} {{ states = (a, b); parents = ({', '.join(each.parents)});"
        yield f"probs = ({rows}); }};"
    yield "};"


def ergo_lines(network: Network) -> Iterator[str]:
    yield " ".join(map(str, (len(network), *network.sizes)))
    yield from (" ".join(map(str, (len(parents), *parents))) for parents in network.parents)
    for variable in network.variables:
        yield str(variable.table.size)
        yield from format_rows(variable.table)


READ_ONLY_FORMATS = {"dne": netica_lines, "erg": ergo_lines}


def file_bytes(network: Network, extension: str) -> bytes:
    if extension in READ_ONLY_FORMATS:
        return "\n".join(READ_ONLY_FORMATS[extension](network)).encode()
    return format_network(network, extension).text.encode()


def best_seconds(job: Callable[[], object]) -> float:
    return min(timeit.repeat(job, repeat=REPEATS, number=1))


def main() -> None:
    print(f"{'format':8}{'growth':16}{'MB':>7}{'seconds':>9}{'time per byte':>15}")
    for growth, make in SHAPES.items():
        networks = [make(scale) for scale in SCALES]
        for extension in (*WRITABLE_FORMATS, *READ_ONLY_FORMATS):
            rates = []
            for network in networks:
                data = file_bytes(network, extension)
                seconds = best_seconds(partial(parse_network, data, f"banded.{extension}"))
                rates.append(seconds / len(data))
                print(
                    f"{extension:8}{growth:16}{len(data) / 2**20:7.2f}{seconds:9.3f}"
                    f"{rates[-1] / rates[0]:15.2f}"
                )
    for path in map(Path, sys.argv[1:]):
        print(f"{path.name}: {best_seconds(partial(read_network, path)):.2f} s")


if __name__ == "__main__":
    main()
