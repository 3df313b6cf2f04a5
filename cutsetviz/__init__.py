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
    "trace",
]

if TYPE_CHECKING:
    from cutsetviz.api.functions import examples, find_cutset, infer, load, trace
    from cutsetviz.model.network import Network, Variable
else:

    def __getattr__(name: str) -> object:
        # Importing on first use lets `cutsetviz --help` answer before NumPy could load.
        if name not in __all__:
            raise AttributeError(f"module 'cutsetviz' has no attribute '{name}'")
        home = "model.network" if name in ("Network", "Variable") else "api.functions"
        return getattr(import_module(f"cutsetviz.{home}"), name)

    def __dir__() -> list[str]:
        return sorted(__all__)
