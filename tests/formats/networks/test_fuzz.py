"""Seeded mutations of our own files: a reader either succeeds or raises our own error."""

import contextlib
import os
import random
import re

import pytest

from cutsetviz.errors import CutsetvizError
from cutsetviz.formats.files import parse_evidence
from tests.formats.networks.test_dialects import SAME_NETWORK
from tests.formats.samples import EVERY, LAWN
from tests.formats.support import CASES, parse

pytestmark = pytest.mark.filterwarnings("error")

ROUNDS = int(os.environ.get("CUTSETVIZ_FUZZ_ROUNDS", "300"))
SEEDS = {
    **EVERY,
    **SAME_NETWORK,
    **{
        path.name: path.read_text(encoding="utf-8")
        for path in sorted(CASES.iterdir())
        if path.suffix != ".json" and path.stat().st_size < 2500
    },
}
TOKEN = re.compile(rb"[\w.]+|\s+|.", re.DOTALL)
SPICE = [
    *(bytes([mark]) for mark in b"(){}[]<>;,|=\"'\\%#&*/\n\0\xff"),
    *b"/* // <!-- &a; #1 #99 0 1 -1 1e308 1e999 1e-999 99999999999999999999 () \xc2\xb2".split(),
    b"9" * 5000,
]


def mutants(name, text):
    rng = random.Random(name)
    original = TOKEN.findall(text.encode())
    for _ in range(ROUNDS):
        tokens = original.copy()
        for _ in range(rng.choice([1, 1, 2, 4])):
            at = rng.randrange(len(tokens) + 1)
            source = rng.randrange(len(original))
            inserted = [[], [rng.choice(SPICE)], original[source : source + rng.choice([1, 12])]]
            tokens[at : at + rng.choice([0, 1, 1, 9])] = rng.choice(inserted)
        yield b"".join(tokens)


@pytest.mark.parametrize("name", SEEDS)
def test_a_mutated_network_is_read_or_refused_under_its_name(name):
    messages = []
    for data in mutants(name, SEEDS[name]):
        try:
            parse(data, name)
        except CutsetvizError as error:
            messages.append(str(error))
    assert len(messages) > ROUNDS / 4
    assert all(message.startswith(name) for message in messages)


@pytest.mark.parametrize("text", ["1\n2 0 1 1 2\n", '{"Rain": "yes", "Wet": "dry"}'])
def test_mutated_evidence_is_refused_or_fits_the_network(text):
    read = []
    for data in mutants(text, text):
        with contextlib.suppress(CutsetvizError):
            read.append(parse_evidence(data, "e", LAWN))
    assert 0 < len(read) < ROUNDS
    assert all(state < LAWN.sizes[v] for evidence in read for v, state in evidence.items())
