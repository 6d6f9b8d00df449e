"""Graphs that functions give."""

import functools
import itertools
import math
import operator
from collections.abc import Callable, Hashable, Iterable, Mapping
from typing import Any, NamedTuple, TypeAlias

from . import _native
from ._config import Entry, Writer
from ._native import Error
from ._result import Result

Neighbours: TypeAlias = Callable[[Any], Iterable[tuple[Any, Any]]]

_WRITER = Writer(takes_batched=False)
_searcher = functools.lru_cache(maxsize=64)(_native.ImplicitSearcher)


class _Functions(NamedTuple):
    goal: Hashable
    is_goal: Callable[[Any], object] | None
    heuristic: Callable[[Any, Any], float] | None
    successors: Neighbours
    predecessors: Neighbours | None
    undirected: bool
    resolution: float


def search(
    start: Hashable,
    goal: Hashable = None,
    successors: Neighbours | None = None,
    heuristic: Callable[[Any, Any], float] | None = None,
    algorithm: Entry = "astar",
    limits: Mapping[str, Any] | None = None,
    *,
    is_goal: Callable[[Any], object] | None = None,
    predecessors: Neighbours | None = None,
    undirected: bool = False,
    resolution: float = 1e-9,
) -> Result:
    """Find a path in a graph whose states are any hashable values.

    `successors(state)` gives pairs of a state and a cost, the same ones whenever it is asked.
    `heuristic(state, target)` estimates the cost from one state to another, and must not
    overestimate if the path is to be a shortest one.

    A bidirectional search also needs `predecessors`, or `undirected=True`. The others can take a
    test `is_goal(state)` in place of the goal; the heuristic's target is then `None`.

    Costs are searched as multiples of `resolution`. The cost returned is the sum of your own.
    """
    if successors is None:
        raise Error("`search` needs `successors`")
    if (goal is None) == (is_goal is None):
        raise Error("give either a `goal` or `is_goal`")
    if not 0 < resolution < math.inf:
        raise Error(f"`resolution` must be above 0, not {resolution}")
    functions = _Functions(
        goal, is_goal, heuristic, successors, predecessors, bool(undirected), resolution
    )
    fields, expanded = _searcher(_WRITER.method(algorithm, None, limits)).search(
        start, functions
    )
    if fields is None:
        return Result(
            "out_of_memory",
            expanded=expanded,
            message="the states met the memory limit",
        )
    status, cost, path, *counts, _, message = fields
    own = None if path is None else _cost(path, successors)
    return Result(status, None if cost is None else own, path, *counts, own, message)  # type: ignore[call-arg]


def _cost(path: list[Any], successors: Neighbours) -> Any:
    def step(tail: Any, head: Any) -> Any:
        costs = [
            c for s, c in successors(tail) if c is not None and (s is head or s == head)
        ]
        if not costs:
            raise Error(
                f"the path leads from {tail!r} to {head!r}, which `successors` does not"
            )
        return min(costs)

    return functools.reduce(
        operator.add, itertools.starmap(step, itertools.pairwise(path)), 0
    )
