"""Trains a small network for the 15-puzzle, and solves Korf's 100 with it.

    halfway data fetch korf100
    python examples/learned_heuristic.py

It needs numpy and pandas. The network learns the moves left from shortest paths of random boards,
which IDA* finds with pattern databases. The same search gives the optima of Korf's boards.
"""

import hashlib
import itertools

import numpy as np
from numpy.typing import NDArray

import halfway

Floats = NDArray[np.float32]

PATTERNS = [[1, 4, 5, 8, 9, 12], [2, 3, 6, 7, 10, 11], [13, 14, 15]]
DATABASES = {"name": "pdb", "patterns": PATTERNS, "blank": "least", "reflect": True}
TRAINING_BOARDS, EPOCHS, BATCH = 2000, 20, 256
LAYERS = [256, 128, 64, 1]


def training_set() -> tuple[NDArray[np.uint8], Floats]:
    """Every state of some shortest paths, with the moves that are left from it."""
    states: list[list[int]] = []
    distances: list[int] = []
    for seed in range(TRAINING_BOARDS):
        path = halfway.solve(
            "tiles", heuristic=DATABASES, algorithm="idastar", seed=seed
        ).path
        assert path is not None
        states += [[int(cell) for cell in state.split()] for state in path]
        distances += range(len(path) - 1, -1, -1)
    return np.array(states, dtype=np.uint8), np.array(distances, dtype=np.float32)


class Network:
    """A perceptron with rectified hidden layers. Its input says which tile is in which cell."""

    def __init__(self, random: np.random.Generator) -> None:
        shapes = list(itertools.pairwise(LAYERS))
        self.weights = [
            random.normal(0, (2 / n) ** 0.5, (n, m)).astype(np.float32)
            for n, m in shapes
        ]
        self.biases = [np.zeros(m, dtype=np.float32) for _, m in shapes]

    def layers(self, states: NDArray[np.uint8]) -> list[Floats]:
        values = [np.eye(16, dtype=np.float32)[states].reshape(len(states), 256)]
        for depth, (weights, biases) in enumerate(
            zip(self.weights, self.biases), start=1
        ):
            sums = values[-1] @ weights + biases
            values.append(sums if depth == len(self.weights) else np.maximum(sums, 0))
        return values

    def estimate(self, states: NDArray[np.uint8], target: NDArray[np.uint8]) -> Floats:
        return self.layers(states)[-1][:, 0]

    def gradients(self, states: NDArray[np.uint8], distances: Floats) -> list[Floats]:
        """Of the mean squared error: those of the weights, and then of the biases."""
        values = self.layers(states)
        error = (values[-1] - distances[:, None]) / np.float32(len(states))
        of_weights: list[Floats] = []
        of_biases: list[Floats] = []
        for weights, inputs in zip(self.weights[::-1], values[-2::-1]):
            of_weights.insert(0, inputs.T @ error)
            of_biases.insert(0, error.sum(axis=0))
            error = (error @ weights.T) * (inputs > 0)
        return of_weights + of_biases


def train(states: NDArray[np.uint8], distances: Floats) -> Network:
    """By Adam, with a rate that falls to nothing."""
    random = np.random.default_rng(1)
    network = Network(random)
    parameters = network.weights + network.biases
    means, squares = ([np.zeros_like(each) for each in parameters] for _ in range(2))
    for epoch in range(EPOCHS):
        rate = 0.002 * (1 - epoch / EPOCHS)
        for batch in np.array_split(
            random.permutation(len(states)), len(states) // BATCH
        ):
            gradients = network.gradients(states[batch], distances[batch])
            for parameter, gradient, mean, square in zip(
                parameters, gradients, means, squares
            ):
                mean += 0.1 * (gradient - mean)
                square += 0.001 * (gradient**2 - square)
                parameter -= rate * mean / (np.sqrt(square) + 1e-8)
    return network


def main() -> None:
    network = train(*training_set())
    # Stored runs are reused while the weights stay the same.
    version = hashlib.sha256(
        b"".join(w.tobytes() for w in network.weights + network.biases)
    )
    learned = halfway.Batched(
        network.estimate, version=version.hexdigest(), name="network"
    )
    search = {"name": "batch-astar", "batch": 100, "weight": 1.25}
    config = {
        "name": "learned-heuristic",
        "algorithms": [
            {"name": "idastar", "heuristic": DATABASES, "label": "optimal"},
            {**search, "heuristic": "manhattan", "label": "Manhattan"},
            {**search, "heuristic": learned, "label": "network"},
        ],
        "benchmarks": [
            {"label": "Korf", "domain": "tiles", "instances": {"set": "korf100"}}
        ],
    }
    runs = halfway.run(config).runs
    runs["optimal_share"] = runs.cost == runs.optimal_cost
    columns = ["cost", "optimal_share", "expanded", "seconds"]
    print(runs.groupby("algorithm")[columns].mean().round(2))


if __name__ == "__main__":
    main()
