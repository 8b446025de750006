"""What a call returns: the keys of the command's JSON, in snake_case."""

import functools
import math
from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._spelling import snake_case, with_python_names


class _Figures:
    """Takes every key of a reply, so that a figure which the library gains needs no change here."""

    def __init__(self, fields: dict[str, Any]) -> None:
        vars(self).update(_in_snake_case(fields))

    def _show(self, *names: str) -> str:
        return f"{type(self).__name__}({', '.join(f'{name}={getattr(self, name)!r}' for name in names)})"


class Score(_Figures):
    """The figures of a partition. One that does not apply to the call is None."""

    k: int
    km1: float
    cut: float
    soed: float
    steiner: float | None = None
    #: With `target`, its links, the busiest first. Each has `from`, `to`, `length` and `traffic`.
    links: list[dict[str, float]] | None = None
    imbalance: float
    #: Whether every constraint holds. If not, `cause` says why.
    balanced: bool
    cause: str | None = None
    violations: list[str] | None = None
    block_weights: list[float]
    min_weights: list[float]
    max_weights: list[float]
    weights: list[dict[str, Any]]
    block_cut_nets: list[float]
    block_neighbours: list[int]
    block_pieces: list[int] | None = None
    moved: int | None = None
    moved_weight: float | None = None
    #: With `net_blocks=True`, per net: the block that owns it, and then the other blocks that it spans.
    net_blocks: list[list[int]] | None = None
    #: The names of the vertices, in the order of `blocks`, if the input has names.
    vertex_ids: Sequence[Hashable] | None = None
    net_ids: Sequence[Hashable] | None = None
    input: dict[str, Any]
    seconds: dict[str, float]

    def __init__(self, fields: dict[str, Any]) -> None:
        super().__init__(fields)
        if self.cause:
            self.cause = with_python_names(self.cause)

    def __repr__(self) -> str:
        return self._show("k", "km1", "cut", "imbalance", "balanced")


class Result(Score):
    """A partition, its figures, and how it was found."""

    #: The block of each vertex, counted from 0.
    blocks: NDArray[np.int32]
    objective: str
    preset: str
    seed: int
    backend: str
    threads: int
    workers: int
    runs: int
    interrupted: bool = False
    cut_short: bool
    phases: dict[str, float]
    serial_phases: dict[str, float]
    levels: list[dict[str, Any]]
    flows: dict[str, Any]

    @functools.cached_property
    def by_id(self) -> dict[Any, int]:
        """The block of each vertex by its name, or by its number if the input has no names."""
        ids = range(len(self.blocks)) if self.vertex_ids is None else self.vertex_ids
        return dict(zip(ids, self.blocks.tolist(), strict=True))


class Progress(_Figures):
    """Where a running call stands. Level 0 is the input, and `run` counts the multilevel cycles from 1."""

    phase: str
    run: int
    level: int
    objective: float | None = None
    seconds: float

    def __init__(self, fields: dict[str, Any]) -> None:
        super().__init__(fields)
        self.phase = snake_case(self.phase)

    def __repr__(self) -> str:
        return self._show("phase", "run", "level", "objective", "seconds")


def _in_snake_case(value: Any) -> Any:
    if isinstance(value, dict):
        return {snake_case(key): _in_snake_case(entry) for key, entry in value.items()}
    # Lists of numbers and ids can be long, and hold no keys.
    if isinstance(value, list) and value and isinstance(value[0], dict):
        return [_in_snake_case(entry) for entry in value]
    return math.inf if isinstance(value, str) and value == "Infinity" else value
