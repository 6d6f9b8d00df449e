"""Graphs whose edges are all in memory."""

from __future__ import annotations

import operator
import os
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _arcs, _native
from ._config import Entry, Method, Writer
from ._native import Error
from ._result import Result

# Nodes are numbered anew if the highest number is so far above the count of arcs.
_MOST_UNUSED_NUMBERS = 1 << 20
_MOST_KEPT_SEARCHERS = 64
_WRITER = Writer(takes_batched=False)


class Graph:
    """A graph for many searches. It is a copy, so later changes to its source do not reach it.

    Make one with `from_networkx`, `from_scipy`, `from_arrays` or `read`. Real costs keep twelve
    digits of the largest, and an infinite cost is no edge. The tables of `alt`, `r2r` and `ch` are
    built when they are first needed, and kept with the graph.
    """

    def __init__(self, native: _native.Graph, nodes: Sequence[Any]) -> None:
        self._native = native
        self._nodes = nodes
        self._ids = (
            None if isinstance(nodes, range) else {n: i for i, n in enumerate(nodes)}
        )
        self._searchers: dict[Method, _native.GraphSearcher] = {}

    @classmethod
    def from_networkx(cls, graph: Any, weight: _arcs.Weight = "weight") -> Graph:
        """Copy a networkx graph of any class.

        `weight` is an attribute or a function `(tail, head, data)`, as in networkx: an edge without
        the attribute costs 1, and a cost of `None` hides an edge. If all nodes have `x` and `y`, as
        in osmnx, those are the coordinates.
        """
        tails, heads, costs = _arcs.from_networkx(graph, weight)
        return cls._build(list(graph), tails, heads, costs, _arcs.points_of(graph))

    @classmethod
    def from_scipy(
        cls,
        matrix: Any,
        *,
        undirected: bool = False,
        coordinates: ArrayLike | None = None,
    ) -> Graph:
        """Copy a square sparse array. Each stored entry is an arc, also one of 0."""
        if not hasattr(matrix, "tocsr") or matrix.shape != (matrix.shape[0],) * 2:
            raise Error(
                "`from_scipy` takes a square sparse array, such as scipy.sparse.csr_array"
            )
        rows = matrix.tocsr(copy=True)
        rows.sum_duplicates()
        nodes = range(rows.shape[0])
        tails = np.repeat(np.arange(len(nodes), dtype=np.uint32), np.diff(rows.indptr))
        return cls._build(
            nodes, tails, rows.indices, rows.data, coordinates, undirected
        )

    @classmethod
    def from_arrays(
        cls,
        tails: ArrayLike,
        heads: ArrayLike,
        costs: ArrayLike | None = None,
        *,
        undirected: bool = False,
        coordinates: ArrayLike | None = None,
    ) -> Graph:
        """Make a graph with an arc from each tail to its head. Without `costs`, all cost 1.

        Nodes are whole numbers or text. `coordinates` has an x and a y for each node; the nodes are
        then the numbers of its rows.
        """
        tails, heads = np.asarray(tails), np.asarray(heads)
        costs = np.ones(tails.shape, dtype=np.uint64) if costs is None else costs
        if tails.ndim != 1 or not tails.shape == heads.shape == np.shape(costs):
            raise Error("`tails`, `heads` and `costs` must be flat, and of one length")
        count = _count_of_numbers(tails, heads)
        if coordinates is not None:
            rows = len(np.asarray(coordinates))
            if count is None or count > rows:
                raise Error("with `coordinates`, the nodes are the numbers of its rows")
            count = rows
        elif count is None or count > 2 * len(tails) + _MOST_UNUSED_NUMBERS:
            index: dict[Hashable, int] = {}
            tails, heads = (
                [index.setdefault(node, len(index)) for node in ends.tolist()]
                for ends in (tails, heads)
            )
            return cls._build(list(index), tails, heads, costs, None, undirected)
        return cls._build(range(count), tails, heads, costs, coordinates, undirected)

    @classmethod
    def read(cls, path: str | os.PathLike[str], **keys: Any) -> Graph:
        """Read a file. `keys` are those of the domain `road`, such as `undirected` and `columns`.

        The nodes are the file's names: numbers if all of them are whole numbers, and else text.
        """
        native = _native.Graph.read(
            _WRITER.value({"name": "road", "graph": path, **keys})
        )
        names = native.names()
        if not all(name.isdecimal() and str(int(name)) == name for name in names):
            return cls(native, names)
        return cls(native, [int(name) for name in names])

    @classmethod
    def _build(
        cls,
        nodes: Sequence[Any],
        tails: ArrayLike,
        heads: ArrayLike,
        costs: ArrayLike,
        points: ArrayLike | None,
        undirected: bool = False,
    ) -> Graph:
        if not 0 < len(nodes) < 2**32:
            raise Error(f"a graph cannot have {len(nodes)} nodes")
        first, second = (
            np.ascontiguousarray(ends, dtype=np.uint32) for ends in (tails, heads)
        )
        checked = _arcs.checked_costs(
            costs,
            lambda at: f"the edge from {nodes[first[at]]!r} to {nodes[second[at]]!r}",
        )
        if undirected:
            first, second = (
                np.concatenate([first, second]),
                np.concatenate([second, first]),
            )
            checked = np.concatenate([checked, checked])
        whole = None if points is None else _arcs.whole_points(points, nodes)
        native = _native.Graph(
            len(nodes), (first, second), np.ascontiguousarray(checked), whole
        )
        return cls(native, nodes)

    @property
    def nodes(self) -> Sequence[Any]:
        """All nodes. Do not change it."""
        return self._nodes

    def __repr__(self) -> str:
        return f"<halfway.Graph of {len(self._nodes)} nodes and {self._native.arc_count()} arcs>"

    def search(
        self,
        start: Hashable,
        goal: Hashable,
        algorithm: Entry = "bae",
        heuristic: Entry | None = None,
        limits: Mapping[str, Any] | None = None,
    ) -> Result:
        """Find a path.

        The heuristic is `euclidean` if the graph has coordinates, and else `zero`; `alt` and `r2r`
        need none. `limits` may give `seconds`, `memory` and `expansions`.
        """
        start_id, goal_id = self._id(start), self._id(goal)
        searcher = self._searcher(algorithm, heuristic, limits)
        status, cost, path, *counts = searcher.search(start_id, goal_id)
        return Result(status, cost, self._path(path), *counts)

    def costs(
        self,
        starts: Iterable[Hashable],
        goals: Iterable[Hashable],
        algorithm: Entry = "bae",
        heuristic: Entry | None = None,
        limits: Mapping[str, Any] | None = None,
        *,
        threads: int | None = None,
    ) -> NDArray[np.float64]:
        """The cost from each start to its goal, on `threads` threads (by default, all cores).

        It is infinite where there is no path, and NaN where the search met a limit or gave up.
        """
        ends = self._pairs(starts, goals)
        searcher = self._searcher(algorithm, heuristic, limits)
        return searcher.search_all(ends, _threads(threads), False)[0]

    def paths(
        self,
        starts: Iterable[Hashable],
        goals: Iterable[Hashable],
        algorithm: Entry = "bae",
        heuristic: Entry | None = None,
        limits: Mapping[str, Any] | None = None,
        *,
        threads: int | None = None,
    ) -> list[list[Any] | None]:
        """As `costs`, with each path as a list of nodes, or `None` where none was found."""
        ends = self._pairs(starts, goals)
        searcher = self._searcher(algorithm, heuristic, limits)
        return list(
            map(self._path, searcher.search_all(ends, _threads(threads), True)[1])
        )

    def _searcher(
        self,
        algorithm: Entry,
        heuristic: Entry | None,
        limits: Mapping[str, Any] | None,
    ) -> _native.GraphSearcher:
        method = _WRITER.method(algorithm, heuristic, limits)
        searcher = self._searchers.get(method)
        if searcher is None:
            if len(self._searchers) >= _MOST_KEPT_SEARCHERS:
                self._searchers.clear()
            searcher = self._searchers[method] = self._native.searcher(method)
        return searcher

    def _id(self, node: Any) -> int:
        try:
            if self._ids is not None:
                return self._ids[node]
            return self._nodes.index(operator.index(node))
        except (KeyError, TypeError, ValueError):
            raise Error(f"the graph has no node {node!r}") from None

    def _pairs(
        self, starts: Iterable[Hashable], goals: Iterable[Hashable]
    ) -> tuple[NDArray[np.uint32], NDArray[np.uint32]]:
        first, second = self._all_ids(starts), self._all_ids(goals)
        if len(first) != len(second):
            raise Error(f"there are {len(first)} starts, but {len(second)} goals")
        return first, second

    def _all_ids(self, nodes: Iterable[Hashable]) -> NDArray[np.uint32]:
        if isinstance(nodes, np.ndarray):
            count = (
                _count_of_numbers(nodes)
                if self._ids is None and nodes.ndim == 1
                else None
            )
            if count is not None and count <= len(self._nodes):
                return np.ascontiguousarray(nodes, dtype=np.uint32)
            nodes = nodes.tolist()
        return np.fromiter(map(self._id, nodes), dtype=np.uint32)

    def _path(self, ids: list[int] | None) -> list[Any] | None:
        if not ids or self._ids is None:
            return ids or None
        return list(map(self._nodes.__getitem__, ids))


def _count_of_numbers(*arrays: NDArray[Any]) -> int | None:
    """One more than the highest number, if all are whole and none is negative."""
    filled = [array for array in arrays if array.size]
    if all(array.dtype.kind in "iu" and array.min() >= 0 for array in filled):
        return max((int(array.max()) + 1 for array in filled), default=0)
    return None


def _threads(threads: int | None) -> int:
    """0 stands for all cores."""
    if threads is not None and not 1 <= threads <= 4096:
        raise Error(f"`threads` must be from 1 to 4096, not {threads}")
    return threads or 0
