"""halfway as a backend of networkx, for paths between two nodes.

A graph is searched where it lies, as an implicit one, so no copy of it can grow stale.
"""

import collections
import functools
import inspect
import math
from collections.abc import Callable, Iterable
from typing import Any

import networkx as nx

from ._arcs import weight_function
from ._implicit import Neighbours, search
from ._native import Error

served: collections.Counter[str] = collections.Counter()
"""How many calls of each function halfway has answered itself."""

# Costs are searched in this many binary digits below the cheapest edge at the source.
_DIGITS = 32


class _Unlike(Exception):
    """networkx might answer otherwise, so it gets the call back."""


def convert_from_nx(graph: Any, **_: Any) -> Any:
    # Otherwise networkx would cache the result, and warn that it may be stale.
    (getattr(graph, "__networkx_cache__", None) or {}).get("backends", {}).pop(
        "halfway", None
    )
    return graph


def convert_to_nx(result: Any, **_: Any) -> Any:
    return result


def can_run(name: str, args: tuple[Any, ...], kwargs: dict[str, Any]) -> bool | str:
    """True, or the reason why not."""
    try:
        given = _signature(name).bind(*args, **kwargs).arguments
    except TypeError:
        return "these arguments are not known"
    if given.get("source") is None or given.get("target") is None:
        return "halfway finds paths between two nodes"
    if given.get("cutoff") is not None or given.get("method", "dijkstra") != "dijkstra":
        return "halfway has no cutoff, and no other method"
    return True


@functools.cache
def _signature(name: str) -> inspect.Signature:
    return inspect.signature(globals()[name])


def _serves(function: Callable[..., Any]) -> Callable[..., Any]:
    name = function.__name__

    @functools.wraps(function)
    def serve(*args: Any, **kwargs: Any) -> Any:
        try:
            result = function(*args, **kwargs)
        except _Unlike:
            pass
        except nx.NetworkXNoPath:
            served[name] += 1
            raise
        else:
            served[name] += 1
            return result
        return getattr(nx, name).orig_func(*args, **kwargs)

    return serve


def _neighbours(
    adjacency: Any, cost: Callable[[Any, Any, Any], Any] | None
) -> Neighbours:
    def neighbours(node: Any) -> Iterable[tuple[Any, Any]]:
        if cost is None:
            return [(other, 1) for other in adjacency[node]]
        return [
            (other, cost(node, other, data)) for other, data in adjacency[node].items()
        ]

    return neighbours


def _find(
    graph: Any,
    source: Any,
    target: Any,
    weight: Any,
    algorithm: str,
    heuristic: Any = None,
) -> tuple[Any, list[Any]]:
    """The cost and the path."""
    if source not in graph or target not in graph:
        raise _Unlike
    cost = None if weight is None else weight_function(graph, weight)
    successors = _neighbours(graph._adj, cost)
    predecessors = _neighbours(
        graph._pred if graph.is_directed() else graph._adj,
        cost and (lambda head, tail, data: cost(tail, head, data)),
    )
    try:
        least = min(
            (c for _, c in successors(source) if c is not None and c > 0), default=1
        )
        resolution = 1.0 if cost is None else 2.0 ** (math.frexp(least)[1] - _DIGITS)
    except (TypeError, OverflowError):
        raise _Unlike from None
    try:
        found = search(
            source,
            target,
            successors,
            heuristic,
            algorithm,
            predecessors=None if algorithm == "astar" else predecessors,
            resolution=resolution,
        )
    except Error:
        # A cost is negative, NaN, or too far from the others.
        raise _Unlike from None
    if found.status == "unreachable" and not (
        cost and _has_infinite_edge(graph, source, successors)
    ):
        raise nx.NetworkXNoPath(f"No path between {source} and {target}.")
    if found.path is None or 0 < found.cost < least:
        raise _Unlike
    return found.cost, found.path


def _has_infinite_edge(graph: Any, source: Any, successors: Neighbours) -> bool:
    """Whether one can be reached. It is an edge to networkx, and none to halfway."""
    seen, waiting = {source}, [source]
    while waiting:
        for node, cost in successors(waiting.pop()):
            if cost == math.inf:
                return True
            if cost is not None and node not in seen:
                seen.add(node)
                waiting.append(node)
    return False


@_serves
def astar_path(
    G: Any,
    source: Any,
    target: Any,
    heuristic: Any = None,
    weight: Any = "weight",
    *,
    cutoff: None = None,
) -> list[Any]:
    return _find(G, source, target, weight, "astar", heuristic)[1]


@_serves
def astar_path_length(
    G: Any,
    source: Any,
    target: Any,
    heuristic: Any = None,
    weight: Any = "weight",
    *,
    cutoff: None = None,
) -> Any:
    return _find(G, source, target, weight, "astar", heuristic)[0]


@_serves
def dijkstra_path(
    G: Any, source: Any, target: Any, weight: Any = "weight"
) -> list[Any]:
    return _find(G, source, target, weight, "bidijkstra")[1]


@_serves
def dijkstra_path_length(
    G: Any, source: Any, target: Any, weight: Any = "weight"
) -> Any:
    return _find(G, source, target, weight, "bidijkstra")[0]


@_serves
def bidirectional_dijkstra(
    G: Any, source: Any, target: Any, weight: Any = "weight"
) -> tuple[Any, list[Any]]:
    return _find(G, source, target, weight, "bidijkstra")


@_serves
def bidirectional_shortest_path(G: Any, source: Any, target: Any) -> list[Any]:
    return _find(G, source, target, None, "bidijkstra")[1]


@_serves
def shortest_path(
    G: Any,
    source: Any = None,
    target: Any = None,
    weight: Any = None,
    method: str = "dijkstra",
) -> list[Any]:
    return _find(G, source, target, weight, "bidijkstra")[1]


@_serves
def shortest_path_length(
    G: Any,
    source: Any = None,
    target: Any = None,
    weight: Any = None,
    method: str = "dijkstra",
) -> Any:
    return _find(G, source, target, weight, "bidijkstra")[0]


@_serves
def has_path(G: Any, source: Any, target: Any) -> bool:
    try:
        return bool(_find(G, source, target, None, "bidijkstra")[1])
    except nx.NetworkXNoPath:
        return False
