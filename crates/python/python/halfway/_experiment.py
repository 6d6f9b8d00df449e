"""The built-in domains: one query, or a whole experiment."""

from __future__ import annotations

import functools
import html
import io
import os
import re
import sys
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, TypeAlias

import numpy as np

from . import _native
from ._config import Batched, Entry, Writer
from ._result import Result

if TYPE_CHECKING:
    import pandas

State: TypeAlias = str | int | Sequence[int]
Folder: TypeAlias = str | os.PathLike[str] | None

# Columns that hold names, whatever those look like.
_TEXT = [
    "benchmark",
    "instance",
    "algorithm",
    "claim",
    "message",
    "stand_in",
    "remarks",
]
_HANOI_PEGS = 4


def solve(
    domain: Entry,
    start: State | None = None,
    goal: State | None = None,
    heuristic: Entry | Batched | None = None,
    algorithm: Entry = "astar",
    limits: Mapping[str, Any] | None = None,
    *,
    instance: tuple[Mapping[str, Any], str | int] | None = None,
    seed: int = 1,
) -> Result:
    """Answer one query on a built-in domain, as `halfway solve` does.

    A state is its text or a list of its cells, and the path has the form of `start`. Without
    `start`, it is the `instance` of a set, such as `({"set": "korf100"}, 12)`, or a random one.
    """
    writer = Writer()
    is_hanoi = (
        domain if isinstance(domain, str) else domain.get("name", "")
    ).startswith("hanoi")
    fields = _native.solve(
        writer.entry(domain),
        writer.method(algorithm, heuristic, limits),
        (_text(start, is_hanoi), _text(goal, is_hanoi)),
        None if instance is None else (writer.value(instance[0]), str(instance[1])),
        seed,
        writer.learned,
    )
    result = Result(*fields)
    if result.path is None or start is None or isinstance(start, str):
        return result
    states = [_cells(state, is_hanoi) for state in result.path]
    return result._replace(
        path=states if hasattr(start, "__len__") else [s[0] for s in states]
    )


def _text(state: State | None, is_hanoi: bool) -> str | None:
    if state is None or isinstance(state, str):
        return state
    cells = [str(cell) for cell in np.ravel(state).tolist()]
    if not is_hanoi:
        return ", ".join(cells)
    disks = list(enumerate(cells, start=1))[::-1]
    pegs = dict.fromkeys([*map(str, range(_HANOI_PEGS)), *cells])
    return " ".join(
        f"({p})" + "".join(f" {d}" for d, on in disks if on == p) for p in pegs
    )


def _cells(state: str, is_hanoi: bool) -> list[int]:
    if not is_hanoi:
        return [int(cell) for cell in re.findall(r"-?\d+", state)]
    pegs = re.findall(r"\((\d)\)([\d ]*)", state)
    return [
        int(p)
        for _, p in sorted((int(d), p) for p, disks in pegs for d in disks.split())
    ]


@dataclass(frozen=True, repr=False)
class Report:
    """An experiment's tables and plots. A notebook shows it as a page."""

    path: Path
    html: str

    def __repr__(self) -> str:
        return f"<halfway.Report {self.path}>"

    def _repr_html_(self) -> str:
        # A frame keeps the page's styles and the notebook's apart.
        page = html.escape(self.html)
        return f'<iframe srcdoc="{page}" width="100%" height="700" style="border: 0"></iframe>'


class Results:
    """What `run` returns. Each table is a pandas DataFrame with the columns of its CSV file."""

    def __init__(self, folder: Path, made: int, reused: int) -> None:
        self.folder = folder
        """Where all its files are."""
        self.made = made
        """How many runs this call made."""
        self.reused = reused
        """How many it found stored already."""
        page = folder / "report.html"
        self.report = Report(page, page.read_text(encoding="utf-8"))
        # They are read now, since a later call may replace them.
        files = (
            folder / f"{name}.csv"
            for name in ("runs", "summary", "claims", "incumbents")
        )
        self._files = {file.stem: file.read_bytes() for file in files if file.exists()}

    def __repr__(self) -> str:
        return f"<halfway.Results {self.folder}: {self.made} runs made, {self.reused} reused>"

    def _repr_html_(self) -> str:
        return self.report._repr_html_()

    @functools.cached_property
    def runs(self) -> pandas.DataFrame:
        """A row for each run."""
        return self._table("runs")

    @functools.cached_property
    def summary(self) -> pandas.DataFrame:
        """A row for each benchmark and algorithm."""
        return self._table("summary")

    @functools.cached_property
    def claims(self) -> pandas.DataFrame:
        """A row for each claim and benchmark."""
        return self._table("claims")

    @functools.cached_property
    def incumbents(self) -> pandas.DataFrame:
        """A row for each better path that a search found on its way."""
        return self._table("incumbents")

    def _table(self, name: str) -> pandas.DataFrame:
        import pandas

        if name not in self._files:
            return pandas.DataFrame()
        table = pandas.read_csv(
            io.BytesIO(self._files[name]),
            dtype=dict.fromkeys(_TEXT, str),
            keep_default_na=False,
            na_values=[""],
        )
        for column in table.columns.intersection(_TEXT):
            if table[column].notna().any():
                # The file has an apostrophe before what a spreadsheet would take for a formula.
                table[column] = table[column].str.replace(
                    r"^'(?=[-=+@])", "", regex=True
                )
        return table


def run(
    config: str | os.PathLike[str] | Mapping[str, Any],
    out: Folder = None,
    *,
    profile: Literal["quick", "full"] = "quick",
    jobs: int | None = None,
    memory: str | int | None = None,
    data: Folder = None,
    scratch: Folder = None,
    allow_commands: bool = False,
    force: bool = False,
    progress: bool | None = None,
) -> Results:
    """Run an experiment, as `halfway run` does. A second call resumes.

    `config` is a file, the name of a built-in experiment, or a dict with a config's keys, where a
    heuristic may also be `Batched`. The other arguments are the command's flags. A bar shows the
    `progress`, by default in a terminal or a notebook. Notes go to the logger `halfway`.
    """
    writer = Writer()
    path, text = (
        ("experiment.toml", writer.document(config))
        if isinstance(config, Mapping)
        else (config, None)
    )
    if progress is None:
        progress = "ipykernel" in sys.modules or (
            sys.stderr is not None and sys.stderr.isatty()
        )
    settings = {
        "out": out,
        "data": data,
        "scratch": scratch,
        "profile": profile,
        # Runs would wait for each other's turn in Python, and that would count as their time.
        "jobs": 1 if jobs is None and writer.learned else jobs,
        "memory": f"{memory}B" if isinstance(memory, int) else memory,
        "allow_commands": allow_commands,
        "force": force,
    }
    return Results(
        *_native.run(path, text, settings, writer.learned, _show if progress else None)
    )


def _show(made: int, runs: int) -> None:
    filled = 24 * made // max(runs, 1)
    bar = "#" * filled + "-" * (24 - filled)
    print(
        f"\r[{bar}] {made:,}/{runs:,} runs",
        end="\n" * (made == runs),
        file=sys.stderr,
        flush=True,
    )
