"""Ctrl-C, the command, and what the package needs."""

import re
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

COMMAND = Path(sys.executable).with_name("halfway")
HOPELESS = {"domain": {"name": "pancake", "size": 15}, "heuristic": "zero"}
CONFIG = "algorithms = ['idastar']\n[[benchmarks]]\nheuristic = 'zero'\n"
CONFIG += "domain = { name = 'pancake', size = 15 }\ninstances = { random = 1 }\n"
GRID = "n = np.arange(90_000); g = halfway.Graph.from_arrays([*n, *n], [*n + 1, *n + 300], np.sqrt([*n, *n]), undirected=True)"

unix = pytest.mark.skipif(sys.platform == "win32", reason="it sends SIGINT")


def start(*words):
    # A job in the background would hand on that it ignores Ctrl-C.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    return subprocess.Popen(words, stdout=subprocess.PIPE, text=True)


@unix
@pytest.mark.parametrize(
    ("before", "endless"),
    [
        ("", f"halfway.solve(**{HOPELESS}, algorithm='idastar')"),
        ("", "halfway.solve('tiles', heuristic='pdb:split=[7,8]')"),
        (
            "",
            "halfway.solve('tiles', heuristic=halfway.Batched(lambda s, t: time.sleep(999)))",
        ),
        ("", "halfway.run('x.toml')"),
        ("", "halfway.search(0, -1, lambda n: [(n + 1, 1)], None, 'idastar')"),
        (GRID, "g.search(0, 89_999, 'idastar')"),
        (GRID, "g.costs([0] * 10**6, [89_999] * 10**6, threads=2)"),
    ],
)
def test_ctrl_c_ends_a_call_that_would_not_end(before, endless):
    Path("x.toml").write_text(CONFIG)
    script = f"""import time, halfway, numpy as np
{before}
try:
    print("ready", flush=True)
    {endless}
except KeyboardInterrupt:
    print(halfway.solve("pancake:size=4", [1, 0, 2, 3]).cost)
"""
    child = start(sys.executable, "-c", script)
    try:
        assert child.stdout.readline() == "ready\n"
        time.sleep(0.5)
        child.send_signal(signal.SIGINT)
        assert (child.communicate(timeout=60)[0], child.returncode) == ("1\n", 0)
    finally:
        child.kill()


@unix
def test_ctrl_c_ends_the_command():
    Path("x.toml").write_text(CONFIG)
    child = start(COMMAND, "run", "x.toml", "--out", "out")
    try:
        while not Path("out/x/records").exists() and child.poll() is None:
            time.sleep(0.02)
        child.send_signal(signal.SIGINT)
        assert child.wait(timeout=60) == -signal.SIGINT
    finally:
        child.kill()


@unix
def test_the_command_has_its_exit_status_and_its_job_script_runs():
    assert subprocess.run([COMMAND, "run", "none.toml"], check=False).returncode == 2
    subprocess.run([COMMAND, "init", "x.toml"], check=True)
    submit = [COMMAND, "submit", "x.toml", "--shards", "1", "--out", "out", "--dry-run"]
    script = subprocess.run(submit, check=True, capture_output=True, text=True).stdout
    subprocess.run(["sh", "-c", "SLURM_ARRAY_TASK_ID=0\n" + script], check=True)
    assert Path("out/x/runs.csv").exists()


def test_it_needs_only_numpy():
    script = """import sys
sys.modules.update(pandas=None, scipy=None, networkx=None)
import halfway
assert halfway.Graph.from_arrays([0], [1]).search(0, 1).cost == 1
benchmark = {"domain": {"name": "pancake", "size": 5}, "instances": {"random": 1}}
assert halfway.run({"algorithms": ["bae"], "benchmarks": [benchmark]}).made == 1
"""
    subprocess.run([sys.executable, "-c", script], check=True)


@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_the_examples_of_the_manual_run(page):
    text = (Path(__file__).parents[3] / page).read_text()
    blocks = re.findall(r"```python\n(.*?)```", text, re.DOTALL)
    assert blocks
    subprocess.run([sys.executable, "-c", "\n".join(blocks)], check=True)
