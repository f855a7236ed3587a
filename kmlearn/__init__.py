"""Learn the Kaplan-Meier estimator, one step at a time.

>>> import kmlearn as km
>>> km.kaplan_meier(km.parse("3 5 7 8 10 12+ 13 15+ 16 18+"))(16)
0.1875

The names in `__all__` are public. The subpackages are private.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from kmlearn.core.result import Result as _Result

if TYPE_CHECKING:
    from kmlearn.core.cohort import Cohort
    from kmlearn.core.curve import kaplan_meier
    from kmlearn.core.errors import DataError
    from kmlearn.core.hazard import nelson_aalen
    from kmlearn.core.incidence import cumulative_incidence
    from kmlearn.core.life_table import life_table
    from kmlearn.core.logrank import logrank
    from kmlearn.data.datasets import dataset
    from kmlearn.data.typed_list import parse

__version__ = "0.1.0"

__all__ = [
    "Cohort",
    "DataError",
    "cumulative_incidence",
    "dataset",
    "kaplan_meier",
    "life_table",
    "logrank",
    "nelson_aalen",
    "parse",
]

# Each name loads on first use, so that importing kmlearn costs little more than importing NumPy.
_HOMES = {
    "Cohort": "core.cohort",
    "DataError": "core.errors",
    "cumulative_incidence": "core.incidence",
    "dataset": "data.datasets",
    "kaplan_meier": "core.curve",
    "life_table": "core.life_table",
    "logrank": "core.logrank",
    "nelson_aalen": "core.hazard",
    "parse": "data.typed_list",
}

_Result._load_views = lambda: import_module("kmlearn.explain.views")

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module 'kmlearn' has no attribute {name!r}")
        globals()[name] = getattr(import_module(f"kmlearn.{_HOMES[name]}"), name)
        return globals()[name]


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
