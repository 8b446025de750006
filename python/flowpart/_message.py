"""A request of the batch protocol, which docs/batch.md describes: a line of JSON, and the arrays that follow it."""

import json
import math
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from numbers import Integral, Real
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._errors import OptionError
from ._values import as_array, is_array, is_mapping

_MOST_LINE_BYTES = 64 * 2**20
#: An array of another type is converted this many entries at a time, so that there is never a whole copy of it.
_PIECE_ENTRIES = 2**17
_WIRE_TYPES = {"uint8": "u1", "int32": "<i4", "float64": "<f8"}
_FEATURES = ("bytes", "errorDetails", "notices", "pythonNames", "stop")


class Message:
    def __init__(self) -> None:
        self.fields: dict[str, Any] = {"features": list(_FEATURES)}
        self._arrays: list[tuple[NDArray[Any], str]] = []

    def attach(self, array: NDArray[Any], kind: str | None = None) -> dict[str, int]:
        """What stands for the array in `fields`. Rows cross one after another, whatever their layout in memory."""
        # What does not fit crosses as doubles, so that the library refuses the true value and not a wrapped one.
        self._arrays.append((array.reshape(-1), kind or ("int32" if _fits_int32(array) else "float64")))
        return {"$array": len(self._arrays) - 1}

    def attach_names(self, names: Sequence[str]) -> dict[str, int]:
        """Texts cross as JSON too, but after the line, which could not hold millions."""
        return self.attach(np.frombuffer(json.dumps(names, separators=(",", ":")).encode(), np.uint8), "uint8")

    def copy(self) -> "Message":
        """One to which more can be added. The arrays are shared."""
        other = Message()
        other.fields, other._arrays = dict(self.fields), list(self._arrays)
        return other

    def pieces(self) -> Iterator[bytes | memoryview]:
        arrays = [{"type": kind, "length": len(array)} for array, kind in self._arrays]
        line = json.dumps({**self.fields, "arrays": arrays}, separators=(",", ":")).encode() + b"\n"
        if len(line) > _MOST_LINE_BYTES:
            raise OptionError("the options take more than 64 MiB as text")
        yield line
        for array, kind in self._arrays:
            for start in range(0, len(array), _PIECE_ENTRIES):
                yield np.ascontiguousarray(array[start : start + _PIECE_ENTRIES], _WIRE_TYPES[kind]).data.cast("B")


def _fits_int32(array: NDArray[Any]) -> bool:
    if np.can_cast(array.dtype, np.int32):
        return True
    return array.dtype.kind in "iu" and -(2**31) <= int(array.min(initial=0)) and int(array.max(initial=0)) < 2**31


def plain(name: str, value: Any) -> object:
    """The value of the option `name`, as JSON can hold it."""
    if is_mapping(value):
        # A Series of limits has the blocks in its index, in any order.
        entries = dict(value.items())
        if set(entries) != set(range(len(entries))):
            raise OptionError(f"`{name}` is a mapping, so its keys must be the numbers 0 to {len(entries) - 1}", name)
        value = [entries[index] for index in range(len(entries))]
    if is_array(value):
        value = as_array(f"`{name}`", value, OptionError).tolist()
    if value is None or isinstance(value, str | bool):
        return value
    if isinstance(value, Integral):
        return int(value)
    if isinstance(value, Real | Decimal):
        return float(value) if math.isfinite(value) else json.dumps(float(value))
    if isinstance(value, Iterable) and not isinstance(value, set | frozenset):
        return [plain(name, entry) for entry in value]
    raise OptionError(f"`{name}` cannot take a value of type {type(value).__name__}", name)
