"""Says what to build in a grid, where and how large, so that the plan holds on unseen days.

result = firmgrid.Case("village.toml").plan()
result.plan, result.dispatch  # DataFrames
"""

from ._answers import Comparison, Frontier, Result
from ._case import Case, example, schema
from ._core import InfeasibleError, InputError
from ._core import version as __version__
from ._running import Interrupted

__all__ = [
    "Case",
    "Comparison",
    "Frontier",
    "InfeasibleError",
    "InputError",
    "Interrupted",
    "Result",
    "__version__",
    "example",
    "schema",
]
