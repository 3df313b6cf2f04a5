"""See, teach and explore cutset sampling in Bayesian networks.

The names in `__all__` are the public API. Everything else is internal and may change.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from cutsetviz.errors import CutsetvizError

__all__ = [
    "CutsetvizError",
    "Network",
    "Variable",
    "examples",
    "find_cutset",
    "infer",
    "load",
    "mixing",
    "race",
    "save",
    "show",
    "sweep",
    "trace",
]

if TYPE_CHECKING:
    from cutsetviz.api.functions import examples, find_cutset, infer, load, trace
    from cutsetviz.api.mixing import mixing
    from cutsetviz.api.network import Network
    from cutsetviz.api.racing.functions import race, sweep
    from cutsetviz.api.saving import save
    from cutsetviz.api.views import show
    from cutsetviz.model.network import Variable
else:
    _HOMES = {
        "Network": "api.network",
        "Variable": "model.network",
        "mixing": "api.mixing",
        "race": "api.racing.functions",
        "save": "api.saving",
        "show": "api.views",
        "sweep": "api.racing.functions",
    }

    def __getattr__(name: str) -> object:
        # Importing on first use lets `cutsetviz --help` answer before NumPy could load.
        if name not in __all__:
            raise AttributeError(f"module 'cutsetviz' has no attribute '{name}'")
        return getattr(import_module(f"cutsetviz.{_HOMES.get(name, 'api.functions')}"), name)

    def __dir__() -> list[str]:
        return sorted(__all__)
