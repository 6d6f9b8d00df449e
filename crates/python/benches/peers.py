"""Times the package beside other libraries, in one process: `make bench-python`.

With `wide`, it instead times each call on a graph of ten nodes and on one of a million.
"""

import functools
import gzip
import heapq
import itertools
import os
import shutil
import sys
import tempfile
import time
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

import networkx
import numpy as np
import scipy.sparse
import scipy.sparse.csgraph
from numpy.typing import NDArray

import halfway

Numbers = NDArray[np.int64]
Cell = tuple[int, int]


def seconds(work: Callable[[], object], rounds: int = 3) -> float:
    """The least time of some rounds, by the wall clock."""
    times = []
    for _ in range(rounds):
        started = time.perf_counter()
        work()
        times.append(time.perf_counter() - started)
    return min(times)


def show(
    what: str, ours: float, peer: str, theirs: float, target: float | None = None
) -> None:
    goal = "" if target is None else f" (target {target:g})"
    print(
        f"{what:34} {ours * 1e6:12,.1f} µs  {theirs / ours:8.2f} times {peer}{goal}",
        flush=True,
    )


def new_york() -> tuple[Numbers, Numbers, Numbers]:
    """Its travel times, with the cheapest of parallel arcs."""
    file = Path(os.environ.get("HALFWAY_DATA", "."), "roads/USA-road-t.NY.gr.gz")
    if not file.exists():
        sys.exit("HALFWAY_DATA must name a folder with the set new-york")
    with gzip.open(file, "rt") as lines:
        arcs = np.loadtxt(
            (line[2:] for line in lines if line[0] == "a"), dtype=np.int64
        )
    arcs = arcs[np.lexsort(arcs.T[::-1])]
    arcs = arcs[np.unique(arcs[:, :2], axis=0, return_index=True)[1]]
    return arcs[:, 0] - 1, arcs[:, 1] - 1, arcs[:, 2].copy()


def roads() -> None:
    import igraph
    import networkit
    import pandana
    import pandas
    import rustworkx

    tails, heads, costs = new_york()
    arcs, nodes = (
        list(zip(tails.tolist(), heads.tolist(), costs.tolist())),
        int(tails.max()) + 1,
    )
    starts, goals = np.random.default_rng(1).integers(nodes, size=(2, 20_000))
    pairs = list(zip(starts.tolist(), goals.tolist()))[:20]
    ours = halfway.Graph.from_arrays(tails, heads, costs)
    graph: Any = networkx.DiGraph()
    built = seconds(lambda: halfway.Graph.from_arrays(tails, heads, costs))
    show(
        "from_arrays",
        built,
        "networkx",
        seconds(lambda: graph.add_weighted_edges_from(arcs), 1),
        10,
    )

    of_igraph = igraph.Graph(nodes, [arc[:2] for arc in arcs], directed=True)
    of_igraph.es["weight"] = costs.tolist()
    of_rustworkx = rustworkx.PyDiGraph()
    of_rustworkx.extend_from_weighted_edge_list(arcs)
    of_networkit = networkit.Graph(nodes, weighted=True, directed=True)
    for arc in arcs:
        of_networkit.addEdge(*arc)
    matrix = scipy.sparse.csr_array((costs.astype(float), (tails, heads)))

    def each_pair(search: Callable[[int, int], Any]) -> float:
        found: list[Any] = []
        taken = seconds(lambda: found.extend(itertools.starmap(search, pairs)), 2)
        assert found[: len(pairs)] == ours.costs(starts[:20], goals[:20]).tolist()
        return taken / len(pairs)

    one = each_pair(lambda s, t: ours.search(s, t, "bidijkstra").cost)
    peers: list[tuple[str, float | None, Callable[[int, int], Any]]] = [
        ("networkx", 25, lambda s, t: networkx.bidirectional_dijkstra(graph, s, t)[0]),
        (
            "networkit",
            3,
            lambda s, t: (
                networkit.distance.BidirectionalDijkstra(of_networkit, s, t)
                .run()
                .getDistance()
            ),
        ),
        ("igraph", None, lambda s, t: of_igraph.distances(s, t, "weight")[0][0]),
        (
            "scipy",
            None,
            lambda s, t: scipy.sparse.csgraph.dijkstra(matrix, indices=s)[t],
        ),
        (
            "rustworkx",
            None,
            lambda s, t: rustworkx.dijkstra_shortest_path_lengths(
                of_rustworkx, s, float, t
            )[t],
        ),
    ]
    for name, target, search in peers:
        show("one pair, bidijkstra", one, name, each_pair(search), target)

    prepared = seconds(lambda: ours.search(0, 0, "ch"), 1)
    started, zeros = time.perf_counter(), pandas.Series(np.zeros(nodes))
    columns = (
        pandas.Series(tails),
        pandas.Series(heads),
        pandas.DataFrame({"time": costs.astype(float)}),
    )
    of_pandana = pandana.Network(zeros, zeros, *columns, twoway=False)
    show("preparing ch", prepared, "pandana", time.perf_counter() - started, 5)
    theirs = seconds(lambda: of_pandana.shortest_path_lengths(starts, goals)) / len(
        starts
    )
    alone, two = (
        seconds(functools.partial(ours.costs, starts, goals, "ch", threads=n))
        / len(starts)
        for n in (1, 2)
    )
    show("costs by ch, for each pair", alone, "pandana", theirs, 2)
    show("the same on two threads", two, "one thread", alone, 1.7)


def plain_astar(
    start: Cell,
    goal: Cell,
    successors: Callable[[Cell], Iterable[tuple[Cell, int]]],
    h: Callable[[Cell, Cell], int],
) -> list[Cell]:
    best, parents, waiting = {start: 0}, {start: start}, [(h(start, goal), 0, start)]
    while True:
        _, g, state = heapq.heappop(waiting)
        if state == goal:
            path = [goal]
            while path[-1] != start:
                path.append(parents[path[-1]])
            return path[::-1]
        if -g == best[state]:
            for child, cost in successors(state):
                if cost - g < best.get(child, 1 << 60):
                    best[child], parents[child] = cost - g, state
                    heapq.heappush(
                        waiting, (cost - g + h(child, goal), g - cost, child)
                    )


def callbacks() -> None:
    side, random = 400, np.random.default_rng(1)
    cells = list(itertools.product(range(side), range(side)))
    tolls = dict(zip(cells, random.integers(1, 10, len(cells)).tolist()))
    near = {(x, y): [(x + 1, y), (x, y + 1), (x - 1, y), (x, y - 1)] for x, y in cells}
    edges = {
        cell: [(to, tolls[to]) for to in near[cell] if to in tolls] for cell in cells
    }

    def h(cell: Cell, goal: Cell) -> int:
        return goal[0] - cell[0] + goal[1] - cell[1]

    query = cells[0], cells[-1], edges.__getitem__, h
    ours = seconds(lambda: halfway.search(*query))
    show(
        "A* on a graph of functions",
        ours,
        "heapq",
        seconds(lambda: plain_astar(*query)),
        2,
    )

    nothing = halfway.Batched(lambda states, _: np.zeros(len(states)))
    search = {"name": "batch-astar", "batch": 1000}
    run = halfway.solve(
        "tiles", heuristic=nothing, algorithm=search, limits={"expansions": 10**6}
    )
    assert run.heuristic_calls is not None and run.seconds is not None
    print(
        f"a batched heuristic that does nothing: {run.heuristic_calls / run.seconds:,.0f} states a second"
    )


def each_call(nodes: int, width: int) -> None:
    numbers = np.arange(nodes)
    tails = np.concatenate([numbers[:-1], numbers[:-width]])
    heads = np.concatenate([numbers[1:], numbers[width:]])
    costs = np.random.default_rng(1).uniform(1, 2, len(tails))
    matrix = scipy.sparse.csr_array((costs, (tails, heads)), shape=(nodes, nodes))
    ours = halfway.Graph.from_scipy(matrix)
    graph: Any = networkx.DiGraph()
    graph.add_weighted_edges_from(zip(tails.tolist(), heads.tolist(), costs.tolist()))
    file = Path(tempfile.mkdtemp(), "arcs.csv")
    np.savetxt(
        file,
        np.column_stack([tails, heads, costs]),
        "%d,%d,%.6f",
        header="from,to,cost",
        comments="",
    )
    domain = {"name": "road", "graph": file}
    benchmark = {"domain": domain, "instances": {"random": 1}}
    config = {"algorithms": ["bae"], "benchmarks": [benchmark]}
    calls: dict[str, Callable[[], object]] = {
        "from_arrays": lambda: halfway.Graph.from_arrays(tails, heads, costs),
        "from_scipy": lambda: halfway.Graph.from_scipy(matrix),
        "from_networkx": lambda: halfway.Graph.from_networkx(graph),
        "read": lambda: halfway.Graph.read(file),
        "search, a near goal": lambda: ours.search(0, 9),
        "search, a far goal": lambda: ours.search(0, nodes - 1),
        "costs, 1,000 near goals": lambda: ours.costs([0] * 1000, [9] * 1000),
        "paths, 1,000 near goals": lambda: ours.paths([0] * 1000, [9] * 1000),
        "halfway.search, a near goal": lambda: halfway.search(
            0, 9, lambda n: [(m, 1) for m in graph[n]]
        ),
        "the backend, a near goal": lambda: networkx.bidirectional_dijkstra(
            graph, 0, 9, backend="halfway"
        ),
        "networkx itself, a near goal": lambda: networkx.bidirectional_dijkstra(
            graph, 0, 9
        ),
        "solve, a near goal": lambda: halfway.solve(domain, 0, 9),
        "run, one query": lambda: halfway.run(config, file.parent, force=True),
    }
    for name, call in calls.items():
        print(
            f"Python, {nodes:9,} nodes: {name:30} {seconds(call, 2) * 1e6:14,.1f} µs",
            flush=True,
        )
    shutil.rmtree(file.parent)


if __name__ == "__main__":
    if sys.argv[1:] == ["wide"]:
        each_call(10, 3)
        each_call(10**6, 1000)
    else:
        # pandana would otherwise use every core.
        os.environ["OMP_NUM_THREADS"] = "1"
        roads()
        callbacks()
