"""Turns data frames into columns of numbers and codes. What each column means is the library's decision alone."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import narwhals.stable.v2 as nw
import numpy as np
from numpy.typing import NDArray

from ._errors import InputError
from ._message import Message, plain
from ._values import as_scalar, is_missing, is_number

#: The library chooses a table's columns by this many rows.
SAMPLE_ROWS = 1000
_EXACT_INTEGERS = 2**53
#: What Polars and Arrow call a column that was given no title.
_NO_TITLE = re.compile(r"column_\d+|f\d+")


@dataclass
class Column:
    """Numbers with NaN for a missing one, or codes into `names` with -1, or nothing that could be a name or a weight."""

    title: str | None
    values: NDArray[Any] | None = None
    names: Sequence[Any] | None = None

    def attached_to(self, message: Message) -> dict[str, Any]:
        fields: dict[str, Any] = {} if self.title is None else {"title": self.title}
        if self.values is None:
            return {**fields, "kind": "other"}
        if self.names is None:
            return {**fields, "kind": "number", "values": message.attach(self.values)}
        names = message.attach_names(list(map(str, self.names)))
        return {**fields, "kind": "text", "codes": message.attach(self.values, "int32"), "names": names}


class Frame:
    """A frame of pandas, Polars or Arrow. The named levels of an index are its first columns."""

    def __init__(self, source: Any, *, keeps_index: bool = False) -> None:
        """With `keeps_index`, an index without a name is a column too."""
        self.labels: list[Any] = []
        self.series: list[nw.Series[Any]] = []
        if nw.dependencies.is_pandas_like_dataframe(source):
            self._take_pandas(source, keeps_index)
        else:
            frame = nw.from_native(source, pass_through=True)
            if isinstance(frame, nw.LazyFrame):
                raise InputError(f"a {type(source).__name__} is lazy: collect or compute it, and give the result")
            if not isinstance(frame, nw.DataFrame):
                frame = nw.from_arrow(source, backend="pyarrow")
            self.labels, self.series = frame.columns, [frame.get_column(name) for name in frame.columns]
        if not self.series:
            raise InputError("the frame has no columns")
        self.implementation = self.series[0].implementation
        has_titles = any(isinstance(label, str) and not _NO_TITLE.fullmatch(label) for label in self.labels)
        self.titles = [str(label) if has_titles or label == "" else None for label in self.labels]

    def _take_pandas(self, source: Any, keeps_index: bool) -> None:
        # One series at a time, since labels may repeat or be of any type.
        for level, name in enumerate(source.index.names):
            if name is not None or keeps_index:
                self.labels.append("" if name is None else name)
                self.series.append(nw.from_native(source.index.get_level_values(level).to_series(), series_only=True))
        self.labels += list(source.columns)
        self.series += [nw.from_native(series, series_only=True) for _, series in source.items()]

    def column(self, index: int, *, is_sample: bool = False, as_text: bool = False) -> Column:
        series, title = self.series[index], self.titles[index]
        if is_sample:
            series = series.head(SAMPLE_ROWS)
        dtype = series.dtype
        if dtype.is_nested():
            return Column(title)
        if as_text or dtype in (nw.String, nw.Categorical, nw.Enum, nw.Object, nw.Binary, nw.Unknown):
            return _coded(title, series, may_be_numbers=not as_text)
        if has_huge_integers(series):
            return _coded(title, series, may_be_numbers=False)
        if dtype.is_numeric():
            is_exact = dtype.is_integer() and series.null_count() == 0 and dtype != nw.Int128
            return Column(title, np.asarray((series if is_exact else series.cast(nw.Float64)).to_numpy()))
        return Column(title)


def is_frame(value: object) -> bool:
    is_batch = type(value).__name__ in ("RecordBatch", "RecordBatchReader") and hasattr(value, "__arrow_c_stream__")
    if is_batch or nw.dependencies.is_into_dataframe(value):
        return True
    return hasattr(type(value), "columns") and isinstance(nw.from_native(value, pass_through=True), nw.LazyFrame)


def has_huge_integers(series: "nw.Series[Any]") -> bool:
    """Whether a double would round some, as it does hashes."""
    if not series.dtype.is_integer() or series.null_count() == len(series):
        return False
    return max(-int(series.min()), int(series.max())) >= _EXACT_INTEGERS


def column_of(title: str | None, values: Sequence[Any]) -> Column:
    """The column of a list of Python values."""
    places: dict[Any, int] = {}
    codes = [places.setdefault(value, len(places)) for value in values]
    return _of_codes(title, np.array(codes, np.int32), list(places), may_be_numbers=True)


def _coded(title: str | None, series: "nw.Series[Any]", may_be_numbers: bool) -> Column:
    """Narwhals has no call that numbers the different values, and each library has a quick one."""
    native = series.to_native()
    if series.implementation.is_pandas_like():
        try:
            codes, distinct = native.factorize()
        except TypeError:
            return Column(title)
        return _of_codes(title, codes, distinct.tolist(), may_be_numbers)
    if series.implementation.is_pyarrow():
        if series.dtype == nw.Categorical:
            native = native.cast(native.type.value_type)
        encoded = native.dictionary_encode().combine_chunks()
        return _of_codes(
            title, encoded.indices.fill_null(-1).to_numpy(), encoded.dictionary.to_pylist(), may_be_numbers
        )
    if series.dtype == nw.Object:
        return column_of(title, series.to_list())
    polars = nw.dependencies.get_polars()
    first_row = polars.col("row").first().over("name")
    firsts = native.to_frame("name").with_row_index("row").select(first_row).to_series().to_numpy()
    is_first = firsts == np.arange(len(firsts), dtype=firsts.dtype)
    codes = (np.cumsum(is_first, dtype=np.int32) - 1)[firsts]
    return _of_codes(title, codes, native.filter(is_first).to_list(), may_be_numbers)


def _of_codes(title: str | None, codes: NDArray[Any], names: list[Any], may_be_numbers: bool) -> Column:
    if set(map(type, names)) <= {str} and "" not in names:
        return Column(title, codes, names)
    names = list(map(as_scalar, names))
    # The last entry serves the code -1.
    is_absent = np.array([*map(is_missing, names), True])
    present = [name for name, absent in zip(names, is_absent, strict=False) if not absent]
    if may_be_numbers and all(is_number(name) and abs(name) < _EXACT_INTEGERS for name in present):
        values = np.full(len(is_absent), np.nan)
        values[~is_absent] = present
        return Column(title, values[codes])
    return Column(title, np.where(is_absent, -1, np.cumsum(~is_absent) - 1)[codes], present)


def choose_columns(
    samples: list[Column], options: dict[str, Any], ask: Callable[[Message], dict[str, Any]]
) -> list[int]:
    """The places of the two columns of names, and of the weights if there are any."""
    message = Message()
    reading = {name: plain(name, value) for name, value in options.items()}
    message.fields["chooseColumns"] = {"frame": [column.attached_to(message) for column in samples], **reading}
    chosen: list[int] = ask(message)["columns"]
    return chosen
