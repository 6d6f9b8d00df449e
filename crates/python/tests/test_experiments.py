import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import halfway

BOARD = [1, 5, 2, 3, 4, 6, 10, 7, 8, 9, 0, 11, 12, 13, 14, 15]


def gaps(states, target):
    assert states.dtype == np.uint8 and states.shape[1:] == target.shape
    plate = np.full((len(states), 1), len(target))
    return (np.abs(np.diff(np.hstack([states.astype(int), plate]))) > 1).sum(axis=1)


def config(*algorithms, label="P"):
    domain = {"name": "pancake", "size": 8}
    benchmark = {"label": label, "domain": domain, "instances": {"random": 4}}
    return {"name": "x", "algorithms": list(algorithms), "benchmarks": [benchmark]}


def test_a_state_is_its_text_or_its_cells():
    assert halfway.solve("pancake:size=4", "1 0 2 3").path == ["1 0 2 3", "0 1 2 3"]
    found = halfway.solve("tiles", start=np.array(BOARD).reshape(4, 4))
    assert (found.cost, found.path[0], found.path[-1]) == (4, BOARD, list(range(16)))
    towers = halfway.solve({"name": "hanoi", "disks": 3}, [1, 3, 3], [3, 3, 3], "zero")
    assert towers.path == [[1, 3, 3], [3, 3, 3]]
    empty = {"name": "grid", "width": 5, "height": 5, "blocked": 0}
    assert halfway.solve(empty, (0, 0), (0, 2)).path == [[0, 0], [0, 1], [0, 2]]
    with pytest.raises(halfway.Error, match="start"):
        halfway.solve("tiles", [1, 2, 3])


@pytest.mark.parametrize("size", [9, 20])
@pytest.mark.parametrize("algorithm", ["astar", {"name": "batch-astar", "batch": 20}])
def test_a_batched_heuristic_guides_as_the_built_in_one_does(size, algorithm):
    domain = {"name": "pancake", "size": size}
    learned, own = (
        halfway.solve(domain, heuristic=h, algorithm=algorithm)
        for h in (halfway.Batched(gaps), "gap")
    )
    assert (learned.status, learned.cost) == ("solved", own.cost)


@pytest.mark.parametrize(
    "domain",
    [
        "tiles",
        "tiles:width=5,height=5",
        "tiles:costs=heavy",
        "hanoi:disks=5",
        "topspin:size=8",
    ],
)
def test_every_puzzle_hands_over_its_cells(domain):
    seen = []

    def note(states, target):
        seen.append(states[0].tolist())
        return np.zeros(len(states))

    limits = {"expansions": 3}
    halfway.solve(
        domain, heuristic=halfway.Batched(note), algorithm="batch-astar", limits=limits
    )
    assert halfway.solve(domain, seen[0], seen[0], "zero").path == [seen[0]]


@pytest.mark.parametrize(
    "answer", [lambda n: np.zeros(n + 1), lambda n: np.full(n, np.nan)]
)
def test_a_bad_batch_is_refused(answer):
    heuristic = halfway.Batched(lambda states, _: answer(len(states)))
    with pytest.raises(halfway.Error, match="for each of its"):
        halfway.solve("pancake:size=8", heuristic=heuristic, algorithm="batch-astar")


def test_an_exception_in_an_experiment_comes_back_and_stores_nothing():
    broken = True

    def flaky(states, target):
        return 1 / 0 if broken else gaps(states, target)

    learned = config(
        {"name": "batch-astar", "heuristic": halfway.Batched(flaky, version=1)}
    )
    with pytest.raises(ZeroDivisionError):
        halfway.run(learned, "out")
    broken = False
    results = halfway.run(learned, "out")
    assert (results.made, set(results.runs.status)) == (4, {"solved"})


def test_runs_that_call_python_are_reused_only_with_a_version():
    def made(version):
        heuristic = halfway.Batched(gaps, version=version)
        results = halfway.run(
            config("astar", {"name": "batch-astar", "heuristic": heuristic}), "out"
        )
        assert set(results.runs.algorithm) == {
            "astar",
            "batch-astar(heuristic=python.gaps)",
        }
        return results.made

    assert [made(None), made(None), made("a"), made("a"), made("b")] == [8, 4, 4, 0, 4]


@pytest.mark.parametrize("label", ["NA", "007", "=1+1", "1e5"])
def test_a_label_stays_text(label):
    runs = halfway.run(config({"name": "bae", "label": label}, label=label), "out").runs
    assert list(runs.benchmark) == list(runs.algorithm) == [label] * 4
    assert runs.expanded.sum() > 0


def test_a_file_is_run_with_a_bar_and_a_page_and_the_command_resumes_it(capsys):
    subprocess.run([sys.executable, "-m", "halfway", "init", "mine.toml"], check=True)
    results = halfway.run(Path("mine.toml"), out="out", progress=True)
    assert f"{results.made:,}/{results.made:,} runs" in capsys.readouterr().err
    assert len(results.runs) == results.made == results.summary.runs.sum()
    assert "&lt;table" in results._repr_html_()
    again = [sys.executable, "-m", "halfway", "run", "mine.toml", "--out", "out"]
    assert (
        b": 0 runs made"
        in subprocess.run(again, check=True, capture_output=True).stdout
    )


def test_a_bad_config_raises_and_shows_its_line():
    with pytest.raises(halfway.Error, match="did you mean `astar`"):
        halfway.run(config("astr"))
    with pytest.raises(halfway.Error, match="--allow-commands"):
        halfway.run(config({"name": "command", "run": ["true"]}))
    with pytest.raises(halfway.Error, match="`astar`"):
        halfway.solve(
            "pancake:size=5", heuristic=halfway.Batched(gaps), algorithm="bae"
        )
