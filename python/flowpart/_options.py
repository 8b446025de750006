"""The options of a call, for type checkers and editors. The library itself checks what is given."""

from __future__ import annotations

import threading
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from typing import Any, Literal, TypedDict, Union

from narwhals.stable.v2.typing import IntoDataFrame
from numpy.typing import ArrayLike

from ._results import Progress, Result

Blocks = Union[ArrayLike, Mapping[Any, int | None], IntoDataFrame, Result]  # noqa: UP007
Backend = Literal["auto", "native", "ts"]


class Options(TypedDict, total=False):
    """The flags of the command in snake_case. None stands for an option's default."""

    epsilon: ArrayLike | None
    shares: ArrayLike | None
    ub_factor: float | None
    max_weights: ArrayLike | None
    min_weights: ArrayLike | None
    allow_empty: bool
    fixed: Blocks | None
    #: Collections of vertices that stay in one block, or the name of each vertex's group.
    groups: Iterable[Collection[Any]] | Mapping[Any, Any] | IntoDataFrame | None
    connected: bool
    #: The most that the cut nets at a block may weigh, per block or for all.
    max_cut_nets: ArrayLike | None
    max_neighbours: int | None
    #: A graph, in any form that the input may have.
    target: object
    #: Instead: a tree from its lowest level up, such as (4, 2, 8), and the distance on each level.
    hierarchy: ArrayLike | None
    distances: ArrayLike | None
    #: For a NetworkX graph, also the name of a node attribute, or a list of them.
    vertex_weights: ArrayLike | Mapping[Any, Any] | IntoDataFrame | None
    #: Of the nets or edges that the input lists.
    net_weights: ArrayLike | Mapping[Any, float] | None
    #: Lists without names follow the order of `vertex_ids`, although the vertices have names.
    by_position: bool
    balance_degree: bool
    common_nodes: int | None
    net_blocks: bool

    objective: Literal["km1", "cut", "soed"] | None
    preset: Literal["instant", "fast", "quality", "highest"] | None
    no_flows: bool
    time_limit: float | None
    runs: int | None
    initial: Blocks | Sequence[Blocks] | None
    move_cost: float | None
    seed: int | None
    deterministic: bool
    threads: int | None
    workers: int | None
    backend: Backend | None
    flow: Mapping[str, float | bool] | None
    dump_networks: object
    dump_format: Literal["network", "dimacs"] | None

    model: str | None
    #: The edge attribute of a NetworkX graph, a frame's column, or whether the edges' weights count.
    weight: str | bool | None
    format: str | None
    columns: Sequence[str | int] | None
    header: bool | None
    encoding: str | None

    on_progress: Callable[[Progress], object] | None
    #: Takes the notices, which are otherwise warnings.
    on_notice: Callable[[str], object] | None
    #: Once it is set, the call raises `InterruptedError`.
    signal: threading.Event | None
