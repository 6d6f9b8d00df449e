"""An outside solver for halfway: A* on pancakes, and Dijkstra's algorithm on any graph.

    halfway run examples/outside.toml --allow-commands

docs/outside.md describes the requests and the answers.
"""

import functools
import heapq
import itertools
import json
import sys
from collections import defaultdict
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

Moves = Callable[[str], Iterable[tuple[str, int]]]


def search(
    start: str, goal: str, moves: Moves, estimate: Callable[[str], int]
) -> dict[str, Any]:
    cost = {start: 0}
    parent: dict[str, str] = {}
    queue, expanded = [(estimate(start), 0, start)], 0
    while queue:
        _, minus_g, state = heapq.heappop(queue)
        if state == goal:
            path = [goal]
            while path[-1] != start:
                path.append(parent[path[-1]])
            return {"status": "solved", "path": path[::-1], "expanded": expanded}
        if -minus_g > cost[state]:
            continue
        expanded += 1
        for child, step in moves(state):
            g = cost[state] + step
            if child not in cost or g < cost[child]:
                cost[child], parent[child] = g, state
                heapq.heappush(queue, (g + estimate(child), -g, child))
    return {"status": "unreachable", "expanded": expanded}


def flips(state: str) -> Iterable[tuple[str, int]]:
    stack = state.split()
    for count in range(2, len(stack) + 1):
        yield " ".join(stack[:count][::-1] + stack[count:]), 1


def gaps(state: str, goal: str) -> int:
    places = [goal.split().index(pancake) for pancake in state.split()]
    return sum(abs(a - b) > 1 for a, b in itertools.pairwise([*places, len(places)]))


@functools.cache
def read_graph(file: str, names_file: str | None) -> dict[str, list[tuple[str, int]]]:
    """The arcs of a DIMACS file, by the names of their tails."""
    names = Path(names_file).read_text("utf-8").split("\n") if names_file else None
    arcs = defaultdict(list)
    for line in Path(file).read_text("utf-8").splitlines():
        if line.startswith("a"):
            _, tail, head, cost = line.split()
            if names:
                tail, head = names[int(tail) - 1], names[int(head) - 1]
            arcs[tail].append((head, int(cost)))
    return arcs


def answer(request: dict[str, Any]) -> dict[str, Any]:
    start, goal = request["start"], request["goal"]
    if request["domain"]["name"] == "pancake":
        return search(start, goal, flips, lambda state: gaps(state, goal))
    if not request.get("file", "").endswith(".gr"):
        sys.exit(f"I cannot solve the domain {request['domain']['name']}")
    arcs = read_graph(request["file"], request.get("names_file"))
    return search(start, goal, arcs.__getitem__, lambda _: 0)


if __name__ == "__main__":
    for request_line in sys.stdin.buffer:
        print(json.dumps(answer(json.loads(request_line))), flush=True)
