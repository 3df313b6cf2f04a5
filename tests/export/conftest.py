import gc

import pytest


@pytest.fixture(autouse=True, scope="module")
def rare_collections():
    """Matplotlib makes so many objects that collecting them took a seventh of the time."""
    thresholds = gc.get_threshold()
    gc.set_threshold(100_000)
    yield
    gc.set_threshold(*thresholds)
