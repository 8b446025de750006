"""Splits a Verilog design into one module per chip: python yosys_chips.py DESIGN.v TOP K [PINS]

It needs Yosys, and writes DESIGN.chips.v, in which the module TOP only joins the modules TOP_chip0, TOP_chip1, ….
Each port there is one pin, so the buses of TOP are split too. No chip gets more than PINS of them.
"""

import json
import subprocess
import sys
import tempfile
from pathlib import Path

import flowpart

#: A chip may hold this many times its share of the cells.
ROOM = 1.1


def yosys(source: Path, script: str, target: Path, writer: str) -> None:
    subprocess.run(["yosys", "-q", "-p", script, "-b", writer, "-o", target, source], check=True)


def split(design: Path, top: str, k: int, pins: int | None, netlist_file: Path) -> None:
    yosys(design, f"synth -flatten -top {top}", netlist_file, "json")
    netlist = json.loads(netlist_file.read_text())
    module = netlist["modules"][top]
    cells = list(module["cells"].values())

    # The design's own ports need pins too. They lead to the outside: one more vertex, in a block of its own.
    wires_of = [[bit for bits in cell["connections"].values() for bit in bits] for cell in cells]
    wires_of.append([bit for port in module["ports"].values() for bit in port["bits"]])
    # Each wire is a net. Yosys gives a wire as a number, and a constant as a string.
    vertices_on: dict[int, list[int]] = {}
    for vertex, wires in enumerate(wires_of):
        for wire in (bit for bit in wires if isinstance(bit, int)):
            vertices_on.setdefault(wire, []).append(vertex)
    result = flowpart.partition(
        flowpart.Hypergraph(len(wires_of), vertices_on.values()),
        k + 1,
        fixed=[-1] * len(cells) + [k],
        max_weights=[ROOM * -(-len(cells) // k)] * k + [1],
        max_cut_nets=None if pins is None else [pins] * k + [len(vertices_on)],
        objective="soed",
    )
    if not result.balanced:
        sys.exit(f"the design does not fit: {result.cause}")

    # The pass `submod` moves the cells that share this attribute into a module of their own.
    for cell, block in zip(cells, result.blocks[:-1], strict=True):
        cell["attributes"]["submod"] = f"chip{block}"
    netlist_file.write_text(json.dumps(netlist))
    # Without `splitnets`, a whole bus would become a port of each chip that uses one of its bits.
    yosys(netlist_file, "splitnets -ports; submod", design.with_suffix(".chips.v"), "verilog -noattr")
    print(f"{len(cells)} cells on {k} chips, with {', '.join(map(str, result.block_cut_nets[:k]))} pins")


if __name__ == "__main__":
    if len(sys.argv) not in (4, 5):
        sys.exit(__doc__)
    limit = int(sys.argv[4]) if len(sys.argv) == 5 else None
    with tempfile.TemporaryDirectory() as scratch:
        split(Path(sys.argv[1]), sys.argv[2], int(sys.argv[3]), limit, Path(scratch, "netlist.json"))
