"""What kind of thing a caller's value is, whichever library made it."""

import contextlib
from collections.abc import Iterable
from decimal import Decimal
from numbers import Real
from typing import Any

import narwhals.stable.v2 as nw
import numpy as np
from numpy.typing import NDArray

from ._errors import FlowpartError, InputError


def is_mapping(value: object) -> bool:
    """A pandas Series counts as one, since its index holds names."""
    return hasattr(value, "items") and getattr(value, "ndim", 1) == 1


def is_array(value: object) -> bool:
    return hasattr(value, "__array__") or hasattr(value, "__array_interface__")


def is_collection(value: object) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, str | bytes) and getattr(value, "ndim", 1) > 0


def is_number(value: object) -> bool:
    return isinstance(value, Real | Decimal) and not isinstance(value, bool)


def is_missing(value: Any) -> bool:
    """None, an empty text, or what is not equal to itself, such as NaN and NaT."""
    if value is None or isinstance(value, str):
        return not value
    pandas = nw.dependencies.get_pandas()
    return (pandas is not None and value is pandas.NA) or (value != value) is True or (value != value) is np.True_  # noqa: PLR0124


def as_scalar(value: Any) -> Any:
    """The Python value in a scalar of NumPy, Arrow or PyTorch. Equal tensors would otherwise be different names."""
    if hasattr(value, "as_py"):
        return value.as_py()
    return value.item() if getattr(value, "ndim", None) == 0 and not isinstance(value, np.datetime64) else value


def as_array(name: str, value: Any, error: type[FlowpartError] = InputError) -> NDArray[Any]:
    """An array or a tensor, without a copy. What a mask hides becomes NaN."""
    if isinstance(value, np.ma.MaskedArray) and value.mask.any():
        return np.asarray(np.ma.filled(value.astype(np.float64), np.nan))
    try:
        return np.asarray(value)
    except (TypeError, RuntimeError) as cause:
        # A tensor on another device, a sparse one, or one with a gradient says here how to convert it.
        raise error(f"{name} cannot be read as an array: {cause}") from None


def numbers(name: str, values: object, *, rows: bool = False, error: type[FlowpartError] = InputError) -> NDArray[Any]:
    """The values as an array of one dimension, or of two if they may be `rows`. An array is not copied."""
    if is_array(values):
        values = as_array(f"`{name}`", values, error)
    with contextlib.suppress(TypeError, ValueError, OverflowError):
        array = np.asarray(values)
        # Fractions, decimals and very large whole numbers arrive as objects.
        if array.dtype.kind == "O":
            array = array.astype(np.float64)
        if array.dtype.kind in "biuf" and 1 <= array.ndim <= 1 + rows:
            return array
    raise error(f"`{name}` must be a list of numbers{', or of equally long rows of numbers' if rows else ''}")
