"""What a call returns: the keys of the command's JSON, in snake_case."""

import functools
import html
import importlib.util
import math
import weakref
from collections.abc import Callable, Hashable, Sequence
from typing import Any

import narwhals.stable.v2 as nw
import numpy as np
from numpy.typing import NDArray

from ._errors import FlowpartError, OptionError
from ._report import Report
from ._spelling import snake_case

_FRAME_LIBRARIES = ("pandas", "polars", "pyarrow")
#: The names that go with each living array of `blocks`, by the array's identity.
_ids_of_blocks: dict[int, Sequence[Hashable]] = {}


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

    def __repr__(self) -> str:
        return self._show("k", "km1", "cut", "imbalance", "balanced")

    def _repr_html_(self) -> str:
        """A notebook shows this table."""
        names = ("km1", "cut") if self.steiner is None else ("steiner", "km1", "cut")
        rows = {
            "input": ", ".join(f"{self.input[name]:,} {name}" for name in ("vertices", "nets", "pins")),
            "blocks": f"{self.k}, of weight {min(self.block_weights):,.12g} to {max(self.block_weights):,.12g}",
            **{name: f"{getattr(self, name):,.12g}" for name in names},
            "balance": f"balanced, imbalance {self.imbalance:.2%}" if self.balanced else f"NOT balanced: {self.cause}",
        }
        cells = (f'<th>{name}</th><td style="text-align: left">{html.escape(text)}</td>' for name, text in rows.items())
        return f"<table>{''.join(f'<tr>{row}</tr>' for row in cells)}</table>"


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

    def __init__(
        self,
        fields: dict[str, Any],
        *,
        library: str | None = None,
        id_type: Any = None,
        draw: Callable[[], str] | None = None,
    ) -> None:
        super().__init__(fields)
        self._library, self._id_type, self._draw = library, id_type, draw
        self._remember_ids()

    def _remember_ids(self) -> None:
        if self.vertex_ids is not None:
            _ids_of_blocks[id(self.blocks)] = self.vertex_ids
            weakref.finalize(self.blocks, _ids_of_blocks.pop, id(self.blocks), None)

    def __getstate__(self) -> dict[str, Any]:
        """The input stays behind, since it may be large."""
        return {**vars(self), "_draw": None}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        self._remember_ids()

    def to_frame(self, library: str | None = None) -> Any:
        """A frame of `id` and `block`, in the input's library, or else the first of "pandas", "polars" and "pyarrow"."""
        installed = (name for name in _FRAME_LIBRARIES if importlib.util.find_spec(name))
        backend: Any = library or self._library or next(installed, None)
        if backend is None or (library is not None and library not in _FRAME_LIBRARIES):
            raise OptionError(f"a frame needs one of the libraries {', '.join(_FRAME_LIBRARIES)}")
        ids = np.arange(len(self.blocks)) if self.vertex_ids is None else self.vertex_ids
        columns = {"id": nw.new_series("id", ids, self._id_type, backend=backend), "block": self.blocks.copy()}
        return nw.from_dict(columns, backend=backend).to_native()

    def report(self) -> Report:
        """The page of the command's `--report`. It is drawn from the input, which must not have changed since."""
        if self._draw is None:
            raise FlowpartError("a report needs the input, which a result that has been pickled or copied lacks")
        return Report(self._draw())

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


def ids_of_blocks(blocks: object) -> Sequence[Hashable] | None:
    """The names of the vertices, if this very array is the `blocks` of a result."""
    return _ids_of_blocks.get(id(blocks))


def _in_snake_case(value: Any) -> Any:
    if isinstance(value, dict):
        fields = {snake_case(key): _in_snake_case(entry) for key, entry in value.items()}
        if "max_weights" in fields:
            fields["max_weights"] = list(map(_in_snake_case, fields["max_weights"]))
        return fields
    # Lists of numbers and ids can be long, and hold no keys.
    if isinstance(value, list) and value and isinstance(value[0], dict):
        return [_in_snake_case(entry) for entry in value]
    return math.inf if isinstance(value, str) and value == "Infinity" else value
