"""A data frame as the input. The library reads it by the rules of a table in a file, and numbers its vertices."""

from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from typing import Any

import narwhals.stable.v2 as nw

from .._errors import InputError, OptionError
from .._frames import Column, Frame, choose_columns, has_huge_integers
from .reading import GRAPH_MODELS, Reading


@dataclass
class FrameInput:
    #: Those that the library will not use have only their first rows.
    columns: list[Column]
    options: dict[str, Any]
    #: The columns that name the vertices, and the nets.
    vertex_columns: list[Column]
    net_columns: list[Column]
    #: What a frame of results needs to join the input.
    implementation: nw.Implementation
    id_type: Any


def from_frame(source: Any, reading: Reading) -> FrameInput:
    if nw.dependencies.is_pandas_like_dataframe(source) and _is_matrix(source):
        cure = "give its `to_numpy()`, whose vertices are in the order of its columns"
        raise InputError(f"the frame is a matrix, since its index names its columns: {cure}")
    frame = Frame(source)
    options: dict[str, Any] = {
        "model": reading.take_model("a frame", *GRAPH_MODELS, "incidence"),
        "columns": _columns(frame, reading),
    }
    options = {name: value for name, value in options.items() if value is not None}
    # A day or a flag is a name only if the caller says so.
    named = [_place(frame, column) for column in options.get("columns", [])[:2]]
    as_text = {at for at in named if at is not None and not _may_name(frame.series[at])}
    columns = [frame.column(at, is_sample=True, as_text=at in as_text) for at in range(len(frame.series))]
    if any(series.dtype.is_nested() for series in frame.series) and sum(c.values is not None for c in columns) < 2:
        raise InputError('the frame has a column of lists: explode it, and give model="incidence"')
    used = choose_columns(columns, options, reading.ask)
    if any(has_huge_integers(frame.series[at]) for at in used[:2]):
        as_text.update(used[:2])
    # Numbering a column of text is the slow part, and Arrow and Polars do it without Python's lock.
    with ThreadPoolExecutor() as pool:
        for at, column in zip(used, pool.map(lambda at: frame.column(at, as_text=at in as_text), used), strict=True):
            columns[at] = column
    first, second = (columns[at] for at in used[:2])
    is_log = options.get("model") == "incidence"
    types = [frame.series[at].dtype for at in used[is_log:2]]
    id_type = types[0] if types[0] == types[-1] and types[0].is_numeric() else None
    return FrameInput(columns, options, [second] if is_log else [first, second], [first], frame.implementation, id_type)


def as_given(ids: Sequence[Any] | None, columns: list[Column]) -> Sequence[Any] | None:
    """The library knows a name as a number or a text. This gives it back the type that it has in the frame."""
    others = {str(name): name for column in columns for name in column.names or () if type(name) is not str}
    return [others.get(str(name), name) for name in ids] if others and ids else ids


def _is_matrix(frame: Any) -> bool:
    is_default = list(frame.columns) == list(range(frame.shape[1]))
    return len(frame) == frame.shape[1] and not is_default and set(frame.index) == set(frame.columns)


def _may_name(series: "nw.Series[Any]") -> bool:
    return not series.dtype.is_temporal() and series.dtype != nw.Boolean


def _columns(frame: Frame, reading: Reading) -> list[Any] | None:
    """`columns` as a file takes them: titles, or numbers from 1."""
    given, weight = reading.take("columns"), reading.take("weight")
    if given is None and weight is None:
        return None
    if given is None or isinstance(given, str) or (weight is not None and len(given) != 2):
        raise OptionError('a frame takes its columns as a list, such as columns=["source", "target", "bytes"]')
    columns = [*given, *([weight] if weight else [])]
    numbered = [column for column in columns if not isinstance(column, str)]
    if numbered and all(column in frame.labels for column in numbered):
        if 0 not in numbered:
            raise OptionError(
                f"`columns` is {columns}, which may be labels or places from 1: give the frame titles", "columns"
            )
    else:
        numbered = []
    is_label = [column in numbered or (isinstance(column, str) and column in frame.labels) for column in columns]
    return [
        frame.labels.index(column) + 1 if found else column for column, found in zip(columns, is_label, strict=True)
    ]


def _place(frame: Frame, column: object) -> int | None:
    return column - 1 if isinstance(column, int) and 1 <= column <= len(frame.series) else None
