"""What one search returns."""

from typing import Any, NamedTuple


class Result(NamedTuple):
    """What came of one search. Its fields are those of `runs.csv`, and the path."""

    status: str
    """`solved`, `unreachable`, `gave_up`, `timeout`, `out_of_memory`, `expansion_limit`,
    `not_applicable` or `error`."""
    cost: Any = None
    """The cost of the path, if the search is `solved`."""
    path: list[Any] | None = None
    """The states from start to goal. At a limit, it is the best path so far, if there is one."""
    expanded: int | None = None
    necessary: int | None = None
    generated: int | None = None
    reopened: int | None = None
    heuristic_calls: int | None = None
    seconds: float | None = None
    peak_bytes: int | None = None
    best_cost: Any = None
    """The cost of `path`, also if the search met a limit afterwards."""
    message: str | None = None
    """Why the algorithm does not apply, or what went wrong."""
