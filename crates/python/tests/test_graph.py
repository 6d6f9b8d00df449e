import math
import os
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
import scipy.sparse

import halfway

OPTIMAL = ["dijkstra", "astar", "bidijkstra", "bae", "nbs", "mm", "nba", "ch"]


def optimum(graph, start, goal, weight="weight"):
    return nx.single_source_dijkstra_path_length(graph, start, weight=weight).get(
        goal, math.inf
    )


@pytest.mark.parametrize("seed", range(5))
def test_every_class_of_graph_gives_the_costs_of_networkx(kind, random_graph, seed):
    graph, pairs = random_graph(kind, seed)
    ours, expected = (
        halfway.Graph.from_networkx(graph),
        [optimum(graph, *p) for p in pairs],
    )
    starts, goals = zip(*pairs)
    for algorithm in OPTIMAL:
        assert ours.costs(starts, goals, algorithm, threads=2) == pytest.approx(
            expected, abs=1e-8
        )
    for heuristic in ["alt", {"name": "r2r", "regions": 4}]:
        assert ours.costs(starts, goals, "astar", heuristic) == pytest.approx(
            expected, abs=1e-8
        )
    for (start, goal), cost, path in zip(pairs, expected, ours.paths(starts, goals)):
        found = ours.search(start, goal)
        assert found.path == path
        if cost == math.inf:
            assert (found.status, found.cost, path) == ("unreachable", None, None)
        else:
            assert (path[0], path[-1], found.status) == (start, goal, "solved")
            assert nx.path_weight(graph, path, "weight") == pytest.approx(
                found.cost, abs=1e-8
            )


def test_a_weight_is_an_attribute_a_function_or_none():
    graph = nx.Graph(
        [("a", "b", {"km": 1}), ("b", "c", {"km": 2}), ("a", "c", {"km": 9})]
    )

    def cost(weight):
        return halfway.Graph.from_networkx(graph, weight).search("a", "c").cost

    assert [cost("km"), cost(None), cost("weight")] == [3, 1, 1]
    assert cost(lambda u, v, d: None if "b" in (u, v) else d["km"] / 2) == 4.5
    with pytest.raises(halfway.Error, match="'kms'"):
        cost("kms")


@pytest.mark.parametrize("cost", [-1, -0.5, math.nan, "3", 2**60])
def test_a_bad_cost_is_refused_by_naming_its_edge(kind, cost):
    graph = kind(
        [
            ("a", "b", {"weight": 1}),
            ("b", "c", {"weight": 2}),
            ("b", "c", {"weight": cost}),
        ]
    )
    if cost == 2**60 or cost == "3":
        graph = kind([("a", "b", {"weight": 1}), ("b", "c", {"weight": cost})])
    with pytest.raises(halfway.Error, match="from 'b' to 'c'"):
        halfway.Graph.from_networkx(graph)


def test_real_costs_keep_their_digits_and_an_infinite_one_is_no_edge():
    graph = halfway.Graph.from_arrays(
        [0, 0, 1, 2], [1, 2, 2, 3], [1e-9, 2.1e-9, 1e-9, math.inf]
    )
    assert graph.search(0, 2).cost == pytest.approx(2e-9, rel=1e-12)
    assert graph.search(0, 3).status == "unreachable"
    assert (
        halfway.Graph.from_arrays([0], [1], [2**55 + 1]).search(0, 1).cost == 2**55 + 1
    )


def test_the_coordinates_of_osmnx_guide_the_search():
    graph = nx.MultiDiGraph(nx.grid_2d_graph(30, 30), crs="epsg:4326")
    for (x, y), data in graph.nodes(data=True):
        data.update(x=13 + x / 1000, y=52 + y / 1000)
    for (x, _), (other, _), data in graph.edges(data=True):
        data["length"] = 68.5 if x != other else 111.2
    ours = halfway.Graph.from_networkx(graph, weight="length")
    guided, blind = (ours.search((5, 5), (25, 5), "astar", h) for h in (None, "zero"))
    assert guided.cost == blind.cost == 20 * 68.5
    assert guided.expanded < blind.expanded / 5


def test_arrays_keep_the_callers_nodes():
    for nodes in ([5, 3, 4], [10**12, -7, 4], ["x", "NA", "007"]):
        graph = halfway.Graph.from_arrays(nodes[:2], nodes[1:], [1, 2], undirected=True)
        assert graph.search(nodes[2], nodes[0]).path == nodes[::-1]
        assert graph.costs(np.array(nodes), np.array(nodes[:1] * 3)).tolist() == [
            0,
            1,
            3,
        ]
        for stranger in (99, -1, 1.5, "y", []):
            with pytest.raises(halfway.Error, match="no node"):
                graph.search(stranger, nodes[0])
        with pytest.raises(halfway.Error, match="no node"):
            graph.costs(np.array([2**32 + 4]), nodes[:1])


def test_a_stored_zero_of_scipy_is_an_edge():
    matrix = scipy.sparse.coo_array(([0.0, 2.5], ([0, 1], [1, 2])), shape=(4, 4))
    graph = halfway.Graph.from_scipy(matrix)
    assert graph.costs([0, 2, 0], [2, 0, 3]).tolist() == [2.5, math.inf, math.inf]
    with pytest.raises(halfway.Error, match="sparse"):
        halfway.Graph.from_scipy(matrix.toarray())


def test_a_file_keeps_its_names_and_takes_the_keys_of_a_config():
    Path("towns.csv").write_text("from,to,km\nLeeds,York,38.5\nYork,Hull,61\n")
    Path("three.gr").write_text("p sp 3 2\na 1 2 5\na 2 3 1\n")
    towns = halfway.Graph.read("towns.csv", undirected=True)
    assert towns.search("Hull", "Leeds")[:3] == (
        "solved",
        99.5,
        ["Hull", "York", "Leeds"],
    )
    assert halfway.Graph.read(Path("three.gr")).search(1, 3).path == [1, 2, 3]
    with pytest.raises(halfway.Error, match="did you mean `undirected`"):
        halfway.Graph.read("towns.csv", undirectd=True)


def test_the_refusal_of_another_format_gives_python_that_loads_it():
    nx.write_gml(nx.path_graph(3), "line.gml")
    with pytest.raises(halfway.Error) as refusal:
        halfway.Graph.read("line.gml")
    line = str(refusal.value).split("in Python: ")[1]
    assert eval(line, {"halfway": halfway, "networkx": nx}).search("0", "2").cost == 2


def test_limits_and_needs_are_results():
    line = halfway.Graph.from_arrays(np.arange(9999), np.arange(1, 10_000))
    for most in (10, 5000):
        found = line.search(0, 9999, "dijkstra", limits={"expansions": most})
        assert (found.status, found.expanded, found.path) == (
            "expansion_limit",
            most,
            None,
        )
    assert line.search(0, 9999, "dijkstra").expanded == 9999
    assert np.isnan(line.costs([0], [9999], limits={"expansions": 10})[0])
    assert line.search(0, 1, "jps").status == "not_applicable"
    with pytest.raises(halfway.Error, match="jps: needs"):
        line.costs([0], [1], "jps")
    with pytest.raises(halfway.Error, match="did you mean `astar`"):
        line.search(0, 1, "astr")


@pytest.mark.skipif(not hasattr(os, "fork"), reason="it needs fork")
def test_it_works_after_fork(random_graph):
    graph, pairs = random_graph(nx.Graph, 1)
    ours, (starts, goals) = halfway.Graph.from_networkx(graph), zip(*pairs)
    before = ours.costs(starts, goals, "ch", threads=2)
    if (child := os.fork()) == 0:
        after = ours.costs(starts, goals, "astar", "alt", threads=2)
        os._exit(
            int(
                not (
                    np.allclose(after, before) and halfway.solve("pancake:size=5").path
                )
            )
        )
    assert os.waitpid(child, 0)[1] == 0
