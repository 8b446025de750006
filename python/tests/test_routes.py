"""One random graph or log goes by every route, and each gives the hypergraph that a plain recount expects."""

import collections
import json
import random

import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
import scipy.io
import scipy.sparse as sp
from support import Tensor

import flowpart

K = 3
SEEDS = range(3)
SPARSE = [sp.csr_array, sp.csc_matrix, sp.coo_array, sp.lil_matrix, sp.dok_array, sp.dia_array]
FRAMES = [pd.DataFrame, pl.DataFrame, pa.table]


def check(routes, nets, weights, rng):
    """Each route is an input, its options, and the name that it gives a vertex. `nets` has vertices and a weight."""
    vertices = list(range(len(weights)))
    for label, (source, options, name) in routes.items():
        block = [rng.randrange(K) for _ in vertices]
        order = rng.sample(vertices, len(vertices))
        score = flowpart.evaluate(
            source,
            {name(v): block[v] for v in order},
            K,
            vertex_weights={name(v): weights[v] for v in order},
            on_notice=lambda _: None,
            **options,
        )
        spans = [({block[v] for v in net}, weight) for net, weight in nets]
        expected = {
            "size": (len(vertices), len(nets), sum(len(net) for net, _ in nets)),
            "km1": sum((len(span) - 1) * weight for span, weight in spans),
            "cut nets": [sum(weight for span, weight in spans if b in span and len(span) > 1) for b in range(K)],
            "weights": [[sum(weights[v][i] for v in vertices if block[v] == b) for b in range(K)] for i in range(2)],
        }
        found = {
            "size": tuple(score.input[key] for key in ("vertices", "nets", "pins")),
            "km1": score.km1,
            "cut nets": score.block_cut_nets,
            "weights": [weight["block_weights"] for weight in score.weights],
        }
        assert found == expected, label


def write(path, rows, separator=" "):
    path.write_text("".join(separator.join(map(str, row)) + "\n" for row in rows))
    return path


def matrix_routes(dense, options):
    """Each format holds more than the matrix: padding, stored zeros, or entries in two parts."""
    rows, columns = np.nonzero(dense)
    values, (zero_row, zero_column) = dense[rows, columns], np.argwhere(dense == 0)[-2]
    places = (np.r_[rows, rows, zero_row], np.r_[columns, columns, zero_column])
    split = sp.coo_array((np.r_[values - 1, np.ones_like(values), 0], places), dense.shape)
    starts = np.r_[0, np.cumsum(2 * np.count_nonzero(dense, axis=1))]
    twice = sp.csr_array((values.repeat(2) / 2, columns.repeat(2), starts), dense.shape)
    matrices = {kind.__name__: kind(split) for kind in SPARSE}
    matrices.update(
        twice=twice, bsr=sp.bsr_array(dense, blocksize=(2, 2)), dense=dense, fortran=np.asfortranarray(dense)
    )
    return {label: (matrix, options, int) for label, matrix in matrices.items()}


def named(v):
    return f"host {v}"


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("listing", ["once", "mirrored", "traffic"])
def test_a_graph_is_the_same_by_every_route(tmp_path, seed, listing):
    rng = random.Random(seed)
    size = 2 * rng.randrange(6, 12)
    pairs = {(rng.randrange(v), v) for v in range(1, size)} | {
        tuple(sorted(rng.sample(range(size), 2))) for _ in range(20)
    }
    edges = {pair: rng.randrange(2, 30) for pair in sorted(pairs)}
    arcs = []
    for (u, v), weight in edges.items():
        back = {"once": rng.choice([0, weight]), "mirrored": weight, "traffic": rng.randrange(weight)}[listing]
        arcs += [(u, v, weight if listing == "mirrored" else weight - back), (v, u, back)]
    arcs = rng.sample([arc for arc in arcs if arc[2]], sum(arc[2] > 0 for arc in arcs))
    tails, heads, values = map(list, zip(*arcs, strict=True))
    by_name = [(named(u), named(v), weight) for u, v, weight in arcs]
    dense, neighbours = np.zeros((size, size), int), collections.defaultdict(dict)
    dense[tails, heads] = values
    for (u, v), weight in edges.items():
        neighbours[u][v] = neighbours[v][u] = weight

    metis = [[size, len(edges), 1]] + [[x for u, w in neighbours[v].items() for x in (u + 1, w)] for v in range(size)]
    hmetis = [[len(edges), size, 1]] + [[w, u + 1, v + 1] for (u, v), w in edges.items()]
    routes = {
        "csv": (write(tmp_path / "a.csv", [("source", "target", "weight"), *by_name], ","), {}, named),
        "edges": (write(tmp_path / "a.edges", arcs), {}, int),
        "metis": (write(tmp_path / "a.graph", metis), {}, int),
        "hmetis": (write(tmp_path / "a.hgr", hmetis), {}, int),
        "triples": (arcs, {"model": "graph"}, int),
        "named triples": (by_name, {}, named),
        "attributes": ([(u, v, {"km": w}) for u, v, w in arcs], {"weight": "km"}, int),
        "pairs": ([arc[:2] for arc in arcs], {"net_weights": values}, int),
        "counter": ({arc[:2]: arc[2] for arc in by_name}, {}, named),
        "dict of dicts": (dict(neighbours), {}, int),
        "dict of pairs": ({v: list(row.items()) for v, row in neighbours.items()}, {}, int),
        "edge_index": (Tensor([tails, heads]), {"net_weights": Tensor(values)}, int),
        "E by 2": (np.array([tails, heads]).T * 1000, {"net_weights": values}, lambda v: 1000 * v),
        "E by 3": (np.array(arcs, float), {"model": "graph"}, int),
        "3 by E": (np.array(arcs).T, {"model": "graph"}, int),
        **matrix_routes(dense, {}),
    }
    for frame in FRAMES:
        for name in (int, named, lambda v: 2**62 + v):
            columns = {"note": ["x"] * len(arcs), "source": [*map(name, tails)], "target": [*map(name, heads)]}
            routes[frame, name] = (frame({**columns, "weight": values}), {}, name)
    for kind in (nx.Graph, nx.MultiGraph, nx.DiGraph, nx.MultiDiGraph):
        graph = kind()
        once = [(named(u), named(v), weight) for (u, v), weight in edges.items()]
        graph.add_weighted_edges_from(by_name if graph.is_directed() else once)
        views = {"graph": graph, "edges": graph.edges, "data": graph.edges(data="weight")}
        routes.update({(kind, label): (view, {}, named) for label, view in views.items()})
        routes[kind, "adj"] = (graph.adj, {"model": "adjacency"}, named)
    check(routes, list(edges.items()), [(rng.randrange(9), rng.randrange(99)) for _ in range(size)], rng)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_log_is_the_same_by_every_route(tmp_path, seed):
    rng = random.Random(seed)
    size, count = [(14, 26), (30, 12), (20, 44)][seed]
    nets = [sorted({*rng.sample(range(size), rng.randrange(1, 6)), *range(net, size, count)}) for net in range(count)]
    pins = [(net, v) for net, members in enumerate(nets) for v in members]
    rng.shuffle(pins)
    queries, items = map(list, zip(*pins, strict=True))
    dense, widest = np.zeros((count, size), int), max(map(len, nets))
    dense[queries, items] = [rng.randrange(2, 9) for _ in pins]
    scipy.io.mmwrite(tmp_path / "a.mtx", sp.coo_array(dense))
    (tmp_path / "a.json").write_text(json.dumps({"incidences": [{"edge": q, "node": named(v)} for q, v in pins]}))
    from_one, log = [[v + 1 for v in net] for net in nets], {"model": "incidence"}
    cells = [[q for q, item in pins if item == v] for v in range(size)]
    routes = {
        "csv": (write(tmp_path / "a.csv", [("query", "item"), *pins], ","), log, int),
        "hmetis": (write(tmp_path / "a.hgr", [[count, size], *from_one]), {}, int),
        "patoh": (write(tmp_path / "a.u", [[0, size, count, len(pins)], *nets]), {}, int),
        "cnf": (write(tmp_path / "a.cnf", [["p cnf", size, count], *([*net, 0] for net in from_one)]), {}, int),
        "mesh": (write(tmp_path / "a.mesh", [[size], *([q + 1 for q in cell] for cell in cells)]), {}, int),
        "mtx": (tmp_path / "a.mtx", {}, int),
        "hif": (tmp_path / "a.json", {}, named),
        "lists": (nets, {}, int),
        "sets": ([{(v, "x") for v in net} for net in nets], {}, lambda v: (v, "x")),
        "padded": ([net + [None] * (widest - len(net)) for net in nets], {}, int),
        "padded array": (np.array([net + [-1] * (widest - len(net)) for net in nets]), {"model": "nets"}, int),
        "mapping": ({f"query {q}": [*map(named, net)] for q, net in enumerate(nets)}, {}, named),
        "cells": (cells, {"model": "mesh"}, int),
        "pairs": (pins, log, int),
        "array": (np.array(pins), log, int),
        "hyperedge_index": (Tensor([items, queries]), {**log, "columns": [2, 1]}, int),
        "Hypergraph": (flowpart.Hypergraph(size, nets), {}, int),
        **matrix_routes(dense, {"model": "row-net"}),
        **{f"{label}.T": route for label, route in matrix_routes(dense.T, {"model": "column-net"}).items()},
        "default": (sp.csc_array(dense), {}, int),
    }
    for frame in FRAMES:
        columns = {"item": [*map(named, items)], "ms": [rng.random() for _ in pins], "query": queries}
        routes[frame] = (frame(columns), {**log, "columns": ["query", "item"]}, named)
    check(routes, [(net, 1) for net in nets], [(rng.randrange(9), rng.randrange(99)) for _ in range(size)], rng)
