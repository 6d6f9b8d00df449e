"""Python values, as the TOML of a config."""

import json
import os
import uuid
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._native import Error

Entry: TypeAlias = str | Mapping[str, Any]
"""A name, or a dict of `name` and parameters, as in a config."""

Method: TypeAlias = tuple[str, str | None, str | None]
"""An algorithm, a heuristic and limits, as TOML."""

Given: TypeAlias = tuple[str, str, Callable[..., ArrayLike]]
"""A batched heuristic's name in a config, the version of its code, and its function."""


@dataclass(frozen=True)
class Batched:
    """A heuristic for a built-in puzzle that estimates many states in one call.

    `function(states, target)` takes an n × cells array of `uint8` and the target's cells, and
    returns n numbers. It may overestimate, so searches with it promise nothing of their cost.

    halfway cannot see a change to the function or its weights. So stored runs are reused only if
    `version` is given, and the same. Labels call the heuristic `python.` and its `name`, which is
    the function's own by default.
    """

    function: Callable[[NDArray[np.uint8], NDArray[np.uint8]], ArrayLike]
    version: str | int | None = field(default=None, kw_only=True)
    name: str | None = field(default=None, kw_only=True)


class Writer:
    """Writes values as TOML, and gathers the batched heuristics among them."""

    def __init__(self, takes_batched: bool = True) -> None:
        self._takes_batched = takes_batched
        self._names: dict[str, Batched] = {}
        self.learned: list[Given] = []

    def document(self, config: Mapping[str, Any]) -> str:
        """A whole config, with a line for each key and for each benchmark."""
        lines = []
        for key, value in config.items():
            if key == "benchmarks" and isinstance(value, list | tuple):
                lines += [
                    "benchmarks = [",
                    *(f"  {self.value(each)}," for each in value),
                    "]",
                ]
            elif value is not None:
                lines.append(f"{_key(key)} = {self.value(value)}")
        return "\n".join(lines) + "\n"

    def entry(self, entry: Entry | Batched) -> str:
        """An algorithm, a domain or a heuristic. Text may also be `NAME:KEY=VALUE`."""
        if isinstance(entry, str):
            return entry
        return self.value(
            {"name": entry} if isinstance(entry, Batched) else _mapping(entry)
        )

    def method(
        self,
        algorithm: Entry,
        heuristic: Entry | Batched | None,
        limits: Mapping[str, Any] | None,
    ) -> Method:
        return (
            self.entry(algorithm),
            None if heuristic is None else self.entry(heuristic),
            self.value(_mapping(limits)) if limits else None,
        )

    def value(self, value: object) -> str:
        if isinstance(value, np.generic | np.ndarray):
            value = value.tolist()
        if isinstance(value, bool):
            return str(value).lower()
        if isinstance(value, int | float):
            return repr(value)
        if isinstance(value, str | os.PathLike):
            return _text(os.fspath(value))
        if isinstance(value, Batched):
            return _text(self._name(value))
        if isinstance(value, Mapping):
            pairs = (
                f"{_key(k)} = {self.value(v)}"
                for k, v in value.items()
                if v is not None
            )
            return "{ " + ", ".join(pairs) + " }"
        if isinstance(value, list | tuple | range):
            return "[" + ", ".join(map(self.value, value)) + "]"
        raise _no_value(value)

    def _name(self, heuristic: Batched) -> str:
        if not self._takes_batched:
            raise Error("`Batched` is for the built-in puzzles, in `solve` and `run`")
        own = heuristic.name or getattr(heuristic.function, "__name__", "function")
        name = "python." + own.strip("<>")
        known = self._names.setdefault(name, heuristic)
        if known != heuristic:
            raise Error(
                f"two heuristics are named `{own}`; give each a `name` of its own"
            )
        if all(name != other for other, _, _ in self.learned):
            version = (
                uuid.uuid4().hex
                if heuristic.version is None
                else repr(heuristic.version)
            )
            self.learned.append((name, version, heuristic.function))
        return name


def _mapping(value: object) -> Mapping[str, Any]:
    if isinstance(value, Mapping):
        return value
    raise _no_value(value)


def _no_value(value: object) -> Error:
    hint = "; a function goes in `halfway.Batched`, or to `halfway.search`" * callable(
        value
    )
    return Error(f"a config cannot hold {value!r} here{hint}")


def _text(text: str) -> str:
    # TOML's strings are JSON's, but for this one character.
    return json.dumps(text, ensure_ascii=False).replace("\x7f", "\\u007f")


def _key(key: object) -> str:
    text = str(key)
    return text if text.isascii() and text.isidentifier() else _text(text)
