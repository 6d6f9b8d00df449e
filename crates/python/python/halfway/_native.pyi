from collections.abc import Callable, Hashable, Mapping
from os import PathLike
from pathlib import Path
from typing import Any, TypeAlias, final

import numpy as np
from numpy.typing import NDArray

from ._config import Given, Method

_Ids: TypeAlias = NDArray[np.uint32]
_Fields: TypeAlias = tuple[Any, ...]

__version__: str

class Error(ValueError):
    """Bad input, or work that could not be done."""

@final
class Graph:
    def __new__(
        cls,
        nodes: int,
        ends: tuple[_Ids, _Ids],
        costs: NDArray[np.uint64] | NDArray[np.float64],
        points: NDArray[np.int32] | None,
    ) -> Graph: ...
    @staticmethod
    def read(domain: str) -> Graph: ...
    def names(self) -> list[str]: ...
    def arc_count(self) -> int: ...
    def searcher(self, method: Method) -> GraphSearcher: ...

@final
class GraphSearcher:
    def search(self, start: int, goal: int) -> _Fields: ...
    def search_all(
        self, ends: tuple[_Ids, _Ids], threads: int, keeps_paths: bool
    ) -> tuple[NDArray[np.float64], list[list[int]]]: ...

@final
class ImplicitSearcher:
    def __new__(cls, method: Method) -> ImplicitSearcher: ...
    def search(
        self, start: Hashable, functions: object
    ) -> tuple[_Fields | None, int]: ...

def run(
    path: str | PathLike[str],
    text: str | None,
    settings: Mapping[str, object],
    learned: list[Given],
    progress: Callable[[int, int], None] | None,
) -> tuple[Path, int, int]: ...
def solve(
    domain: str,
    method: Method,
    ends: tuple[str | None, str | None],
    instance: tuple[str, str] | None,
    seed: int,
    learned: list[Given],
) -> _Fields: ...
def command(program: list[str], arguments: list[str]) -> int: ...
