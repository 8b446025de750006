"""Solves a DIMACS max-flow file with OR-Tools and PyMaxflow, and prints each one's value and best time as JSON.

Building a solver's network is off the clock.
"""

import json
import sys
import time
from collections.abc import Callable

import maxflow
import numpy as np
from ortools.graph.python import max_flow

SOURCE, SINK = 1, 2
REPEATS = 3

tails, heads, capacities = np.loadtxt(sys.argv[1], comments=["c", "p", "n"], usecols=(1, 2, 3), dtype="int64").T


def or_tools() -> Callable[[], int]:
    solver = max_flow.SimpleMaxFlow()
    solver.add_arcs_with_capacity(tails, heads, capacities)

    def solve() -> int:
        solver.solve(SOURCE, SINK)
        return int(solver.optimal_flow())

    return solve


def boykov_kolmogorov() -> Callable[[], int]:
    """Its terminals are no nodes: each node has a capacity from the source and one to the sink."""
    size, inner = int(max(tails.max(), heads.max())) + 1, (tails > SINK) & (heads > SINK)
    graph = maxflow.Graph[int](size, int(inner.sum()))
    nodes = graph.add_nodes(size)
    graph.add_edges(tails[inner], heads[inner], capacities[inner], np.zeros_like(capacities[inner]))
    from_source = np.bincount(heads, capacities * (tails == SOURCE), size).astype("int64")
    to_sink = np.bincount(tails, capacities * (heads == SINK), size).astype("int64")
    graph.add_grid_tedges(nodes, from_source, to_sink)
    return lambda: int(graph.maxflow())


def measure(build: Callable[[], Callable[[], int]]) -> dict[str, float]:
    seconds = []
    for _ in range(REPEATS):
        solve = build()
        start = time.perf_counter()
        value = solve()
        seconds.append(time.perf_counter() - start)
    return {"value": value, "seconds": min(seconds)}


print(json.dumps({"OR-Tools": measure(or_tools), "PyMaxflow": measure(boykov_kolmogorov)}))
