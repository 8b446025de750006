"""Some of a hypergraph's nets, and what a task computes from them. Vertices have their numbers in the whole."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

Array = NDArray[Any]


@dataclass
class Tally:
    """The figures of a partition that add up over disjoint sets of nets."""

    km1: float
    cut: float
    block_cut_nets: Array
    #: Sparse and k by k: the number of nets that two blocks share, and their part in km1.
    shared: Any
    affinity: Any

    def __add__(self, other: "Tally") -> "Tally":
        return Tally(*(mine + vars(other)[name] for name, mine in vars(self).items()))


@dataclass
class Nets:
    sizes: Array
    pins: Array
    weights: Array

    @staticmethod
    def joined(pieces: Sequence["Nets"]) -> "Nets":
        return Nets(*(np.concatenate([vars(piece)[name] for piece in pieces]) for name in ("sizes", "pins", "weights")))

    def __sizeof__(self) -> int:
        """Dask spills by this."""
        return self.sizes.nbytes + self.pins.nbytes + self.weights.nbytes

    def starts(self) -> Array:
        return np.append(0, np.cumsum(self.sizes))

    def net_of_pins(self) -> Array:
        return np.repeat(np.arange(len(self.sizes), dtype=np.int32), self.sizes)

    def only(self, is_kept: Array) -> "Nets":
        return Nets(self.sizes[is_kept], self.pins[np.repeat(is_kept, self.sizes)], self.weights[is_kept])

    def sample(self, share: float, seed: int) -> "Nets":
        """Random whole nets with at most that share of the pins."""
        order = np.random.default_rng(seed).permutation(np.flatnonzero(self.sizes > 1))
        is_kept = np.zeros(len(self.sizes), bool)
        is_kept[order[np.cumsum(self.sizes[order]) <= share * len(self.pins)]] = True
        return self.only(is_kept)

    def split(self, blocks: Array, group_of_block: Array, count: int) -> list["Nets"]:
        """For each group of blocks, the parts of nets that have two pins or more in it."""
        groups = group_of_block[blocks[self.pins]]
        order = np.argsort(groups, kind="stable")
        ends = np.searchsorted(groups[order], np.arange(count + 1))
        nets, pieces = self.net_of_pins(), []
        for group in range(count):
            inside = order[ends[group] : ends[group + 1]]
            present, sizes = np.unique(nets[inside], return_counts=True)
            pieces.append(Nets(sizes.astype(np.int32), self.pins[inside], self.weights[present]).only(sizes > 1))
        return pieces

    def votes(self, blocks: Array, k: int) -> tuple[Array, Array, Array]:
        """The `strongest` votes, where each net draws its unplaced vertices to the block of one that is placed."""
        nets, of_pins = self.net_of_pins(), blocks[self.pins]
        block_of_net = np.full(len(self.sizes), -1)
        block_of_net[nets[of_pins >= 0]] = of_pins[of_pins >= 0]
        is_drawn = (of_pins < 0) & (block_of_net[nets] >= 0)
        nets = nets[is_drawn]
        entries = self.weights[nets] / self.sizes[nets], (self.pins[is_drawn], block_of_net[nets])
        votes = sparse.csr_array(entries, shape=(len(blocks), k)).tocoo()
        return strongest(votes.row, votes.col, votes.data)

    def tally(self, blocks: Array, k: int) -> Tally:
        spans = sparse.csr_array((np.ones(len(self.pins)), blocks[self.pins], self.starts()), (len(self.sizes), k))
        spans.sum_duplicates()
        spans.data[:] = 1
        extra = np.diff(spans.indptr) - 1
        spans, weights, extra = spans[extra > 0], self.weights[extra > 0], extra[extra > 0]
        affinity = spans.T @ spans.multiply((weights / (extra + 1))[:, None])
        return Tally(float(weights @ extra), float(weights.sum()), spans.T @ weights, spans.T @ spans, affinity)


def strongest(vertices: Array, blocks: Array, strengths: Array) -> tuple[Array, Array, Array]:
    """Keeps the strongest vote of each vertex."""
    order = np.lexsort((-strengths, vertices))
    kept = order[np.unique(vertices[order], return_index=True)[1]]
    return vertices[kept], blocks[kept], strengths[kept]
