import math
import random
import traceback
from fractions import Fraction

import networkx as nx
import pytest

import halfway


def doubling(n):
    yield n + 1, 1
    yield 2 * n, 1


def edges_of(adjacency):
    return lambda node: [
        (other, data["weight"]) for other, data in adjacency[node].items()
    ]


@pytest.mark.parametrize("seed", range(10))
@pytest.mark.parametrize(
    "algorithm", ["astar", "dijkstra", "bae", "bidijkstra", "nbs", "mm"]
)
def test_it_gives_the_costs_of_networkx(random_graph, seed, algorithm):
    graph, pairs = random_graph(nx.DiGraph, seed)
    for start, goal in pairs:
        found = halfway.search(
            start,
            goal,
            edges_of(graph.succ),
            None,
            algorithm,
            predecessors=edges_of(graph.pred),
        )
        expected = nx.single_source_dijkstra_path_length(graph, start).get(goal)
        assert found.cost == (expected and pytest.approx(expected, abs=1e-7))
        assert found.status == ("unreachable" if expected is None else "solved")


@pytest.mark.parametrize(
    "algorithm", ["astar", "bae", "nba", "nbs", "biastar", "dvcbs", "balanced"]
)
def test_a_heuristic_of_floats_stays_consistent(algorithm):
    def moves(cell):
        x, y = cell
        steps = [(a, b) for a in (-1, 0, 1) for b in (-1, 0, 1) if a or b]
        near = [((x + a, y + b), 0.3 * math.hypot(a, b)) for a, b in steps]
        return [(to, cost) for to, cost in near if to in free]

    def line(a, b):
        return 0.3 * math.dist(a, b)

    draw = random.Random(1)
    free = {(x, y) for x in range(25) for y in range(25) if draw.random() > 0.25}
    for _ in range(20):
        start, goal = draw.sample(sorted(free), 2)
        found = halfway.search(start, goal, moves, line, algorithm, undirected=True)
        expected = halfway.search(start, goal, moves).cost
        assert found.cost == (expected and pytest.approx(expected, abs=1e-7))


def test_an_inconsistent_heuristic_serves_astar_and_is_refused_where_it_would_mislead():
    graph = nx.Graph()
    graph.add_weighted_edges_from(
        [("s", "a", 1), ("a", "c", 1), ("s", "c", 3), ("c", "t", 5)]
    )

    def estimate(state, target):
        return 6 if (state, target) == ("a", "t") else 0

    assert halfway.search("s", "t", edges_of(graph), estimate).cost == 7
    with pytest.raises(halfway.Error, match="consistent"):
        halfway.search("s", "t", edges_of(graph), estimate, "bae", undirected=True)


def test_a_test_can_replace_the_goal_and_a_bidirectional_search_says_what_it_needs():
    found = halfway.search(1, successors=doubling, is_goal=lambda n: n % 37 == 0)
    assert (found.cost, found.path[-1]) == (7, 37)
    refused = halfway.search(1, 37, doubling, algorithm="bae")
    assert (refused.status, "predecessors" in refused.message) == (
        "not_applicable",
        True,
    )


def test_the_cost_is_the_sum_of_the_callers_own():
    assert halfway.search(0, 3, lambda n: [(n + 1, Fraction(1, 3))]).cost == Fraction(1)
    assert halfway.search(0, 0, doubling)[:3] == ("solved", 0, [0])


@pytest.mark.parametrize("cost", [1e-12, 1e9, 1e7])
def test_a_cost_outside_the_resolution_is_refused_by_naming_it(cost):
    with pytest.raises(halfway.Error, match="`resolution`"):
        halfway.search(0, 500, lambda n: [(n + 1, cost)])
    found = halfway.search(0, 500, lambda n: [(n + 1, cost)], resolution=cost / 1000)
    assert found.cost == pytest.approx(500 * cost)


@pytest.mark.parametrize("edge", [(1, -1), (1, math.nan), 1, (1, 2, 3), (1, "far")])
def test_a_bad_edge_is_refused(edge):
    with pytest.raises(halfway.Error, match="0 gave"):
        halfway.search(0, 1, lambda n: [edge])


class Slip(Exception):
    pass


def slip(*_):
    raise Slip


class Touchy:
    __eq__ = slip

    def __hash__(self):
        return 0


@pytest.mark.parametrize(
    "arguments",
    [
        {"goal": 9, "successors": slip},
        {"goal": 9, "successors": doubling, "heuristic": slip},
        {"is_goal": slip, "successors": doubling},
        {"goal": 9, "successors": doubling, "predecessors": slip, "algorithm": "bae"},
        {"goal": 9, "successors": lambda _: [(Touchy(), 1), (Touchy(), 1)]},
    ],
)
def test_an_exception_comes_back_as_itself(arguments):
    with pytest.raises(Slip) as raised:
        halfway.search(1, **arguments)
    assert traceback.extract_tb(raised.value.__traceback__)[-1].name == "slip"


@pytest.mark.parametrize(
    ("limits", "status"),
    [
        ({"expansions": 50}, "expansion_limit"),
        ({"seconds": 0.05}, "timeout"),
        ({"memory": "2MiB"}, "out_of_memory"),
    ],
)
def test_limits_end_an_endless_search(limits, status):
    found = halfway.search(1, -1, doubling, limits=limits)
    assert (found.status, found.path) == (status, None)
    assert found.expanded > 0


def test_a_long_path_overflows_no_stack():
    goal = 200_000
    found = halfway.search(
        0, goal, lambda n: [(n + 1, 1)], lambda n, t: t - n, "idastar"
    )
    assert found.cost == goal
