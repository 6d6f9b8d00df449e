"""Arcs and points from other libraries, as the arrays that a graph is built from."""

import math
from collections.abc import Callable, Hashable, Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._native import Error

Weight: TypeAlias = Hashable | Callable[[Any, Any, Any], Any] | None

MOST_COST = 2**56
MOST_COORDINATE = 10**9


def from_networkx(graph: Any, weight: Weight) -> tuple[list[int], list[int], list[Any]]:
    """The tails, heads and costs of all arcs, with the nodes numbered in the graph's order."""
    is_named = not callable(weight) and weight not in (None, "weight")
    if (
        is_named
        and graph.number_of_edges()
        and not any(weight in data for *_, data in graph.edges(data=True))
    ):
        raise Error(f"no edge has the attribute {weight!r}")
    cost_of = weight_function(graph, weight)
    index = {node: number for number, node in enumerate(graph)}
    tails, heads, costs = [], [], []
    for tail, neighbours in graph.adjacency():
        number = index[tail]
        for head, data in neighbours.items():
            cost = cost_of(tail, head, data)
            if cost is not None:
                tails.append(number)
                heads.append(index[head])
                costs.append(cost)
    return tails, heads, costs


def weight_function(graph: Any, weight: Weight) -> Callable[[Any, Any, Any], Any]:
    """The cost of an edge by networkx's rules: 1 where the attribute is missing."""
    if callable(weight):
        return weight
    if not graph.is_multigraph():
        return lambda tail, head, data: data.get(weight, 1)

    def cheapest(tail: Any, head: Any, edges: Any) -> Any:
        costs = [data.get(weight, 1) for data in edges.values()]
        # `min` would pass over a NaN that is not first.
        return min(
            costs, key=lambda cost: (not math.isnan(_number(cost)), _number(cost))
        )

    return cheapest


def checked_costs(costs: ArrayLike, name_arc: Callable[[int], str]) -> NDArray[Any]:
    """Whole or real costs. `name_arc` names the arc at a position, for a refusal."""
    array = np.asarray(costs)
    if array.dtype.kind not in "buif":
        # An array of mixed values has made text of the numbers too.
        given = costs if isinstance(costs, list) else array.tolist()
        array = np.array([_number(cost) for cost in given], dtype=np.float64)
    else:
        given = array
    is_bad = ~(array >= 0) | (array.astype(np.float64) > MOST_COST) & (
        array != math.inf
    )
    if is_bad.any():
        at = int(is_bad.argmax())
        cost = given[at].item() if isinstance(given[at], np.generic) else given[at]
        raise Error(
            f"{name_arc(at)} costs {cost!r}, but a cost is a number from 0 to 2^56"
        )
    return array.astype(
        np.float64 if array.dtype.kind == "f" else np.uint64, copy=False
    )


def _number(cost: Any) -> float:
    try:
        return math.nan if isinstance(cost, str | bytes) else float(cost)
    except (TypeError, ValueError, OverflowError):
        return math.nan


def points_of(graph: Any) -> NDArray[np.float64] | None:
    """The `x` and `y` of a networkx graph's nodes, as osmnx gives them, if all have both."""
    try:
        points = np.array(
            [(d["x"], d["y"]) for _, d in graph.nodes(data=True)], dtype=np.float64
        )
    except (KeyError, TypeError, ValueError):
        return None
    if points.ndim != 2 or not np.isfinite(points).all():
        return None
    if "4326" in str(graph.graph.get("crs")):
        # A degree of longitude is shorter than one of latitude.
        points[:, 0] *= math.cos(math.radians(points[:, 1].mean()))
    return points


def whole_points(points: ArrayLike, nodes: Sequence[Any]) -> NDArray[np.int32]:
    """The same shape in whole numbers. The heuristic finds its own scale from the arcs."""
    array = np.asarray(points, dtype=np.float64)
    if array.shape != (len(nodes), 2) or not np.isfinite(array).all():
        raise Error(
            f"`coordinates` must have a finite x and y for each of the {len(nodes)} nodes"
        )
    array = array - array.min(axis=0)
    array *= MOST_COORDINATE / (array.max() or 1)
    return np.asarray(np.rint(array), dtype=np.int32).ravel()
