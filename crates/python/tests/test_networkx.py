import math
import os
import re
import subprocess
import sys
import warnings
from pathlib import Path

import networkx as nx
import pytest

from halfway import _networkx

WEIGHTED = ["astar_path_length", "dijkstra_path_length", "shortest_path_length"]
PATHS = ["astar_path", "dijkstra_path", "shortest_path"]


def outcome(name, *args, **kwargs):
    try:
        return getattr(nx, name)(*args, **kwargs)
    except (nx.NetworkXException, KeyError) as error:
        return type(error)


@pytest.mark.parametrize("seed", range(5))
def test_it_answers_as_networkx_does(kind, random_graph, seed):
    graph, pairs = random_graph(kind, seed)
    _networkx.served.clear()
    for ends in [*pairs, ("nobody", 0), (0, "nobody")]:
        for name in WEIGHTED + PATHS:
            ours, theirs = (
                outcome(name, graph, *ends, weight="weight", backend=b)
                for b in ("halfway", None)
            )
            if isinstance(theirs, list):
                ours, theirs = (
                    nx.path_weight(graph, path, "weight") for path in (ours, theirs)
                )
            assert ours == (
                theirs if isinstance(theirs, type) else pytest.approx(theirs)
            )
        for name in ["has_path", "shortest_path_length"]:
            assert outcome(name, graph, *ends, backend="halfway") == outcome(
                name, graph, *ends
            )
    assert _networkx.served["dijkstra_path"] >= len(pairs) - 3


def test_a_weight_that_is_edited_in_place_is_seen():
    graph = nx.cycle_graph(5)
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert nx.dijkstra_path(graph, 0, 1, backend="halfway") == [0, 1]
        graph[0][1]["weight"] = 10
        assert nx.dijkstra_path(graph, 0, 1, backend="halfway") == [0, 4, 3, 2, 1]


@pytest.mark.parametrize(
    "costs",
    [(1e-15, 2e-15), (1e18, 3e18), (1e-9, 1e9), (1, math.inf), (5, -1), (0, 1e-14)],
)
def test_any_costs_give_the_answer_of_networkx(costs):
    graph = nx.DiGraph()
    graph.add_weighted_edges_from([(0, 1, costs[0]), (1, 2, costs[1])])
    assert nx.dijkstra_path_length(graph, 0, 2, backend="halfway") == sum(costs)


def test_a_heuristic_is_only_asked_about_the_target():
    asked = set()
    path = nx.astar_path(
        nx.path_graph(4), 0, 3, lambda u, v: asked.add(v) or 0, backend="halfway"
    )
    assert (path, asked) == ([0, 1, 2, 3], {3})


def test_it_declines_what_is_not_between_two_nodes():
    with pytest.raises(NotImplementedError):
        nx.shortest_path(nx.path_graph(3), 0, backend="halfway")


def test_the_tests_of_networkx_pass_and_reach_it():
    Path("count_served.py").write_text(
        "def pytest_terminal_summary(terminalreporter):\n"
        "    from halfway._networkx import served\n"
        "    terminalreporter.write_line(f'served {served.total()} calls of {len(served)} functions')\n"
    )
    variables = {"NETWORKX_TEST_BACKEND": "halfway", "NETWORKX_FALLBACK_TO_NX": "1"}
    tests = [
        "-q",
        "-p",
        "count_served",
        "--pyargs",
        "networkx.algorithms.shortest_paths",
    ]
    done = subprocess.run(
        [sys.executable, "-m", "pytest", "-p", "no:cacheprovider", *tests],
        env=os.environ | variables,
        capture_output=True,
        text=True,
        check=False,
    )
    assert done.returncode == 0, done.stdout[-6000:]
    calls, functions = re.search(r"served (\d+) calls of (\d+)", done.stdout).groups()
    assert (int(calls) > 40, int(functions)) == (True, 9), done.stdout[-300:]
