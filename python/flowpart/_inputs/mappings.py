"""Mappings: from each vertex to its neighbours, from each net's name to its vertices, or from each net to its weight."""

import itertools
from collections.abc import Mapping, Sequence
from typing import Any

import narwhals.stable.v2 as nw

from .._errors import InputError, OptionError
from .._values import as_scalar, is_collection, is_number
from .edges import attribute_weights, from_named_edges, weights_or_ones
from .lists import MODELS, from_rows, members
from .names import doubt_about_order, number_names
from .neighbours import are_mutual
from .reading import GRAPH_MODELS, Input, Reading


def from_mapping(source: Any, reading: Reading) -> Input:
    items = list(source.items())
    keys, values = [key for key, _ in items], [value for _, value in items]
    if nw.dependencies.is_pandas_like_series(source) and source.index.name is None and keys == list(range(len(keys))):
        return from_rows(values, reading)
    if items and all(map(is_collection, keys)) and all(is_number(as_scalar(value)) for value in values):
        if reading.take("net_weights") is not None:
            raise OptionError("`net_weights` is given, but the mapping's values are the weights", "net_weights")
        if reading.options.get("model") != "volume":
            reading.options["net_weights"] = values
        reading.options.setdefault("model", None if all(len(key) == 2 for key in keys) else "nets")
        return from_rows(keys, reading)
    model = reading.take_model("a mapping", *(model for model in MODELS if model != "incidence"))
    lists = [members(f"the entry {key!r}", value) for key, value in items]
    values, lists = _with_weights_as_mappings(keys, values, lists)
    if model is None and reading.options.get("common_nodes") is not None:
        model = "mesh"
    model = model or _evident_model(keys, lists)
    if model in ("adjacency", *GRAPH_MODELS):
        return _from_neighbours(keys, values, lists, model, reading)
    reading.options["model"] = model
    if model == "nets":
        return from_rows(lists, reading, keys)
    mesh = from_rows(lists, reading)
    mesh.vertex_ids, mesh.doubt_about_order = keys, doubt_about_order(keys)
    return mesh


def _with_weights_as_mappings(keys: list[Any], values: list[Any], lists: list[Any]) -> tuple[list[Any], list[Any]]:
    """Lists of pairs of a neighbour and a weight become mappings. Otherwise each pair would be a vertex's name."""
    listed = list(itertools.chain.from_iterable(lists))
    are_pairs = all(isinstance(entry, tuple | list) and len(entry) == 2 and is_number(entry[1]) for entry in listed)
    if not are_pairs or any(map(is_collection, keys)) or set(keys).isdisjoint(entry[0] for entry in listed):
        return values, lists
    weights: list[dict[Any, Any]] = [{} for _ in lists]
    for own, pairs in zip(weights, lists, strict=True):
        for neighbour, weight in pairs:
            own[neighbour] = own.get(neighbour, 0) + weight
    return weights, list(map(list, weights))


def _evident_model(keys: list[Any], lists: list[Sequence[Any]]) -> str:
    listed = list(itertools.chain.from_iterable(lists))
    owners = [key for key, row in zip(keys, lists, strict=True) for _ in row]
    names, entries = number_names([*owners, *listed], keys)
    tails, heads = entries[: len(owners)], entries[len(owners) :]
    if are_mutual(len(names), tails[heads >= 0], heads[heads >= 0]):
        return "adjacency"
    if len(lists) > 1 and len(set(map(len, lists))) == 1 and len(lists[0]) > len(lists):
        other = "a data frame if they are a table's columns"
    elif set(map(as_scalar, keys)).isdisjoint(names[head] for head in set(heads.tolist()) - {-1}):
        return "nets"
    else:
        other = 'model="adjacency" if they are the neighbours of their keys'
    raise InputError(f'the mapping can be read in two ways: give model="nets" if its values are nets, or {other}')


def _from_neighbours(keys: list[Any], values: list[Any], lists: list[Any], model: str, reading: Reading) -> Input:
    """A neighbour may lead to a weight, to attributes, or to the attributes of each parallel edge, as in NetworkX."""
    ends: list[Any] = []
    data: list[Any] = []
    for key, value, neighbours in zip(keys, values, lists, strict=True):
        for neighbour in neighbours:
            entry = value[neighbour] if isinstance(value, Mapping) else {}
            is_parallel = isinstance(entry, Mapping) and entry and all(isinstance(e, Mapping) for e in entry.values())
            for edge in entry.values() if is_parallel else [entry]:
                ends += (key, neighbour)
                data.append(edge)
    if model == "volume":
        weights = None
    elif all(isinstance(edge, Mapping) for edge in data):
        weights = attribute_weights(data, reading)
    else:
        weights = weights_or_ones("the neighbours' weights", data)
    return from_named_edges(ends, weights, model, keys)
