"""Groups of adjacent blocks. km1 is a constant plus the sum of the groups' own, so their gains add up exactly."""

from typing import Any

import numpy as np

from ._job import call_engine
from ._nets import Array, Nets
from ._vertices import Vertices, hypergraph_of, tied_to_anchors


def draw_groups(affinity: Array, pins: Array, max_pins: int, most_blocks: int, seed: int) -> list[Array]:
    """Grows disjoint groups from random blocks, each time by the block with the most affinity that still fits."""
    random = np.random.default_rng(seed)
    is_free, groups = np.ones(len(pins), bool), []
    for first in random.permutation(len(pins)):
        if not is_free[first]:
            continue
        group = [first]
        while len(group) < most_blocks:
            pull = affinity[group].sum(axis=0) * random.uniform(0.5, 1, len(pins))
            pull[~is_free | (pins > max_pins - pins[group].sum())] = 0
            pull[group] = 0
            if not pull.any():
                break
            group.append(pull.argmax())
        if len(group) > 1:
            is_free[group] = False
            groups.append(np.array(sorted(group)))
    return groups


def refine_group(
    group: Array, blocks: Array, vertices: Vertices, move_cost: float, options: dict[str, Any], *pieces: Nets
) -> tuple[Array, Array, list[str]]:
    """The vertices that move, their new blocks, and the notices. `options` has the limits of the group's blocks."""
    members = np.flatnonzero(np.isin(blocks, group))
    # The last entry serves the block -1.
    place = np.full(max(group[-1], vertices.initial.max(), blocks.max()) + 2, -1, np.int32)
    place[group] = np.arange(len(group))
    nets = Nets.joined(pieces)
    nets.pins = np.searchsorted(members, nets.pins).astype(np.int32)
    before, fixed, weights = place[blocks[members]], place[vertices.fixed[members]], vertices.weights[members]
    if move_cost:
        # The engine would price a move from the present block. An edge to a fixed anchor prices it from the first.
        prices = move_cost * vertices.charged_weights()[members]
        ties, weights = tied_to_anchors(place[vertices.initial[members]], prices, weights, len(group))
        nets = Nets.joined([nets, ties])
        before, fixed = np.append(before, place[group]), np.append(fixed, place[group])
    result, notices = call_engine(
        hypergraph_of(nets, weights), {**options, "k": len(group), "initial": before, "fixed": fixed}
    )
    after = np.asarray(result.blocks)[: len(members)]
    # An anchor hides from the engine that its block has been emptied.
    is_filled = options.get("allow_empty") or np.isin(before[: len(members)], after).all()
    is_better = result.balanced and is_filled and result.km1 < nets.tally(before, len(group)).km1
    moves = np.flatnonzero((after != before[: len(members)]) & bool(is_better))
    return members[moves], group[after[moves]], notices
