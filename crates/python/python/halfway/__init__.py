"""Shortest paths and heuristic search, bidirectional above all.

`Graph` holds a graph whose edges are all known. `search` takes one that functions give, and `solve`
a built-in domain such as a puzzle. `run` runs a whole experiment.
"""

from ._config import Batched
from ._experiment import Report, Results, run, solve
from ._graph import Graph
from ._implicit import search
from ._native import Error, __version__
from ._result import Result

__all__ = [
    "Batched",
    "Error",
    "Graph",
    "Report",
    "Result",
    "Results",
    "__version__",
    "run",
    "search",
    "solve",
]
