"""One program runs on pymetis and on its stand-in, and both results are recounted."""

import random
from collections import Counter

import numpy as np
import pymetis as theirs
import pytest

import flowpart
from flowpart import pymetis as ours

WIDTH, HEIGHT = 23, 14


def shuffled_cells(seed):
    """The quadrilaterals of a rectangle, some of them split into triangles, on nodes in no order."""
    generator = random.Random(seed)
    name = generator.sample(range(WIDTH * HEIGHT), WIDTH * HEIGHT)
    cells = []
    for v in (v for v in range(WIDTH * (HEIGHT - 1)) if (v + 1) % WIDTH):
        a, b, c, d = (name[u] for u in (v, v + 1, v + WIDTH + 1, v + WIDTH))
        cells += [[a, b, c], [a, c, d]] if generator.random() < 0.4 else [[a, b, c, d]]
    return cells


CELLS = shuffled_cells(1)
NEIGHBOURS = [sorted({u for cell in CELLS if v in cell for u in cell} - {v}) for v in range(WIDTH * HEIGHT)]
ARCS = [(v, u) for v, row in enumerate(NEIGHBOURS) for u in row]
STARTS, HEADS = np.cumsum([0, *map(len, NEIGHBOURS)]), [u for _, u in ARCS]


def cut(arcs, blocks, weights=None):
    return sum(w for (v, u), w in zip(arcs, weights or [1] * len(arcs)) if blocks[v] != blocks[u]) // 2


def test_a_weighted_graph_keeps_its_shares_and_is_cut_no_more():
    vweights, eweights = [1 + v % 4 for v in range(len(NEIGHBOURS))], [1 + (u * v) % 5 for u, v in ARCS]
    shares, cuts = [0.5, 0.125, 0.375], []
    for module in (theirs, ours):
        graph, options = module.CSRAdjacency(STARTS, HEADS), module.Options(ufactor=50, seed=3, niter=20)
        result = module.part_graph(
            3, graph, vweights=vweights, eweights=eweights, tpwgts=shares, recursive=False, options=options
        )
        assert result.edge_cuts == cut(ARCS, result.vertex_part, eweights)
        assert all(np.bincount(result.vertex_part, vweights) <= 1.05 * sum(vweights) * np.array(shares))
        cuts.append(result.edge_cuts)
    assert cuts[1] <= cuts[0]


def test_every_form_of_a_graph_gives_one_result_of_the_same_types():
    expected, result = theirs.part_graph(7, NEIGHBOURS), ours.part_graph(7, NEIGHBOURS)
    assert (result._fields, [*map(type, result)]) == (expected._fields, [*map(type, expected)])
    # With few blocks pymetis bisects, which allows almost no imbalance.
    assert set(Counter(result.vertex_part).values()) == {46}
    assert result == ours.part_graph(7, adjacency={v: np.array(row) for v, row in enumerate(NEIGHBOURS)})
    assert result == ours.part_graph(np.int64(7), xadj=list(STARTS), adjncy=np.array(HEADS, np.uint16), vweights=[])
    assert list(ours.part_graph(1, NEIGHBOURS).vertex_part) == theirs.part_graph(1, NEIGHBOURS).vertex_part


def test_the_volume_is_counted_as_pymetis_counts_it():
    for module in (theirs, ours):
        options = module.Options(objtype=int(module.ObjType.VOL))
        volume, blocks = module.part_graph(9, NEIGHBOURS, options=options)
        assert volume == sum(len({blocks[u] for u in row} - {blocks[v]}) for v, row in enumerate(NEIGHBOURS))


@pytest.mark.parametrize("module", [theirs, ours])
def test_a_mesh_is_split_by_its_nodes_or_by_its_elements(module):
    nodal = module.part_mesh(4, CELLS)
    assert nodal.edge_cuts == cut(ARCS, nodal.vertex_part)
    dual = module.part_mesh(3, CELLS, tpwgts=[2, 1, 1], gtype=module.GType.DUAL, ncommon=2)
    sides = [(e, f) for e, one in enumerate(CELLS) for f, other in enumerate(CELLS) if len({*one} & {*other}) == 2]
    # pymetis 2025.2 reports 0 for the dual graph, whatever it has cut.
    assert module is theirs or dual.edge_cuts == cut(sides, dual.element_part)
    assert all(np.bincount(dual.element_part) <= 1.03 * len(CELLS) * np.array([0.5, 0.25, 0.25]))
    for _, elements, nodes in (nodal, dual):
        assert (len(elements), len(nodes)) == (len(CELLS), WIDTH * HEIGHT)
    assert all(nodal.element_part[e] in {nodal.vertex_part[v] for v in cell} for e, cell in enumerate(CELLS))
    touched = {(v, dual.element_part[e]) for e, cell in enumerate(CELLS) for v in cell}
    assert touched >= set(enumerate(dual.vertex_part))


def test_the_constants_and_the_options_are_those_of_pymetis():
    for name in ("GType", "PType", "ObjType", "CType", "IPType", "RType"):
        kind = getattr(theirs, name)
        assert getattr(ours, name).__members__ == {key: getattr(kind, key) for key in dir(kind) if key.isupper()}
    for module in (theirs, ours):
        options = module.Options(contig=True)
        assert (options.contig, options.ufactor) == (1, -1)
        with pytest.raises(AttributeError):
            module.Options(ufacter=3)
        with pytest.raises(TypeError):
            options.ufactor = 1.5
        with pytest.raises(ValueError, match="numbering"):
            module.part_graph(2, NEIGHBOURS, options=module.Options(numbering=1))


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"adjacency": [[1], [0, 3], [1]]}, r"adjncy\[2\] is 3"),
        ({"adjacency": [[1], [0]], "vweights": [1, 2, 3]}, "the length of vwgt is 3"),
        ({"adjacency": [[1], [0]], "eweights": [0.5, 0.5]}, r"adjwgt\[0\] is 0.5"),
        ({"adjacency": [["b"], ["a"]]}, "adjncy must be a flat sequence of numbers"),
        ({"xadj": [0, 2, 1, 2], "adjncy": [1, 2]}, r"xadj\[2\] is 1"),
        ({"xadj": [], "adjncy": []}, r"xadj\[0\]"),
    ],
)
def test_bad_arrays_are_refused_by_name(arguments, cause):
    with pytest.raises(flowpart.InputError, match=cause):
        ours.part_graph(2, **arguments)


def test_a_notice_is_a_warning():
    with pytest.warns(flowpart.FlowpartWarning, match="contig is ignored since the graph is not connected"):
        assert ours.part_graph(2, [[2], [3], [0], [1]], recursive=False, contiguous=True).edge_cuts == 0
