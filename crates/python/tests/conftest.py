import random

import networkx as nx
import pytest


@pytest.fixture(autouse=True)
def sandbox(tmp_path, monkeypatch):
    """Each test runs in an empty folder: offline, without public data, and with its own cache."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("HALFWAY_OFFLINE", "1")
    monkeypatch.setenv("HALFWAY_DATA", str(tmp_path / "no-data"))
    monkeypatch.setenv("HALFWAY_CACHE", str(tmp_path / "cache"))


@pytest.fixture
def random_graph():
    """Makes seeded graphs with real costs, some of them 0, and nodes of several types."""

    def make(kind, seed, nodes=30, edges=70):
        draw = random.Random(seed)
        names = [(n, f"n{n}", (n, "x"))[n % 3] for n in range(nodes)]
        graph = kind()
        graph.add_nodes_from(names)
        for _ in range(edges):
            cost = 0 if draw.random() < 0.05 else draw.uniform(0.5, 20)
            graph.add_edge(draw.choice(names), draw.choice(names), weight=cost)
        return graph, [(draw.choice(names), draw.choice(names)) for _ in range(15)]

    return make


@pytest.fixture(params=[nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
def kind(request):
    return request.param
