"""Sparse and dense matrices. Only entries that are not zero count, so that every format of a matrix gives one result."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._errors import InputError, OptionError
from .neighbours import are_mutual
from .reading import GRAPH_MODELS, Arcs, Input, Nets, Reading

MATRIX_MODELS = ("row-net", "column-net", *GRAPH_MODELS, "plain", "adjacency")


def from_matrix(matrix: Any, reading: Reading) -> Input:
    """A sparse matrix of SciPy."""
    if matrix.ndim != 2:
        raise InputError(f"the matrix must have two dimensions, but its shape is {matrix.shape}")
    rows = matrix.tocsr()
    if not rows.has_canonical_format or not rows.data.all():
        # SciPy does both in place, and the arrays may be the caller's.
        rows = rows.copy()
        rows.sum_duplicates()
        rows.eliminate_zeros()
        if rows.nnz == 0:
            raise InputError("the matrix stores nothing but zeros: if its pattern is meant, set its `data` to 1")
    model = reading.take_model("a matrix", *MATRIX_MODELS)
    return _from_entries(rows.shape[1], Nets(rows.indptr, rows.indices[: rows.nnz]), rows.data, model, reading)


def from_dense(matrix: NDArray[Any], model: str | None, reading: Reading) -> Input:
    if model is None and matrix.all():
        raise InputError(
            "the array is a matrix without zeros, so each net would hold every vertex. If it holds the weights of "
            'edges, give model="graph". If it holds points, give the graph of their nearest neighbours'
        )
    if not np.isfinite(matrix).all():
        raise InputError("the matrix holds NaN or an infinity: write 0 where it has no entry")
    rows, columns = np.nonzero(matrix)
    pattern = Nets.of_pins(rows, columns, len(matrix))
    return _from_entries(matrix.shape[1], pattern, matrix[rows, columns], model, reading)


def _from_entries(column_count: int, rows: Nets, values: NDArray[Any], model: str | None, reading: Reading) -> Input:
    row_count, columns = len(rows.start) - 1, rows.pins
    is_square = row_count == column_count
    if model != "row-net" and (model or is_square):
        row_of = np.repeat(np.arange(row_count, dtype=np.int32), np.diff(rows.start))
        if model == "column-net":
            nets = Nets.of_pins(columns, row_of, column_count)
            nets.weights = reading.take_net_weights(column_count)
            return Input(row_count, nets)
        if model and not is_square:
            raise InputError(f'the matrix is {row_count} by {column_count}, but model="{model}" needs a square one')
        # A row without its diagonal entry joins a vertex's neighbours, but not the vertex.
        if model or not (row_of == columns).any() or are_mutual(row_count, row_of, columns):
            return Input(row_count, _arcs(row_count, row_of, columns, values[: len(columns)], model, reading))
    rows.weights = reading.take_net_weights(row_count)
    return Input(column_count, rows)


def _arcs(
    size: int, rows: NDArray[Any], columns: NDArray[Any], values: NDArray[Any], model: str | None, reading: Reading
) -> Arcs:
    is_edge = rows != columns
    rows, columns, values = rows[is_edge], columns[is_edge], values[is_edge]
    if model == "volume":
        return Arcs(rows, columns, model=model)
    weight = False if model == "plain" else reading.take("weight")
    if weight not in (None, True, False):
        raise OptionError("for a matrix, `weight` is True or False")
    if weight is False:
        pairs = np.unique(np.minimum(rows, columns).astype(np.int64) * size + np.maximum(rows, columns))
        return Arcs(pairs // size, pairs % size)
    if weight is None and (values.dtype.kind == "c" or (values < 0).any()):
        raise InputError(
            "the matrix is read as a graph, but has entries that are negative or complex: give weight=True if an edge "
            "weighs their magnitude, or weight=False if each edge weighs 1"
        )
    return Arcs(rows, columns, None if (values == 1).all() else np.abs(values * 1.0))
