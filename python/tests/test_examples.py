"""The examples with their real tools, and the code of the manual."""

import json
import re
import subprocess

import meshio
import numpy as np
import polars as pl
from support import ROOT, code_block, needs, run_python

BAR = """
SetFactory("OpenCASCADE");
Box(1) = {0, 0, 0, 6, 1, 1};
Mesh.MeshSizeMax = 0.25;
"""

TWO_COUNTERS = """
module counter(input clock, input step, output reg [11:0] count);
  always @(posedge clock) count <= count + step;
endmodule
module top(input clock, input step, output [11:0] low, output [11:0] high);
  counter first(clock, step, low);
  counter second(clock, low[11], high);
endmodule
"""


@needs("gmsh")
def test_a_gmsh_mesh_is_split_into_files_that_hold_each_cell_once(tmp_path):
    (tmp_path / "bar.geo").write_text(BAR)
    subprocess.run(["gmsh", "-3", "-v", "1", "bar.geo"], cwd=tmp_path, check=True)
    copies = int(re.search(r"(\d+) copies", run_python(ROOT / "examples/gmsh_mesh.py", tmp_path / "bar.msh", "3"))[1])
    whole = meshio.read(tmp_path / "bar.msh", "gmsh")
    parts = [meshio.read(tmp_path / f"bar.{block}.vtu") for block in range(3)]
    cells = np.concatenate([part.point_data["node"][part.get_cells_type("tetra")] for part in parts])
    assert sorted(cells.tolist()) == sorted(whole.get_cells_type("tetra").tolist())
    assert sum((part.point_data["owner"] == block).sum() for block, part in enumerate(parts)) == len(whole.points)
    # Two cuts across the bar meet a small share of its nodes.
    assert copies == sum(len(part.points) for part in parts) - len(whole.points) < len(whole.points) / 6


@needs("yosys")
def test_a_verilog_design_is_split_into_chips_that_behave_as_it_does(tmp_path):
    (tmp_path / "design.v").write_text(TWO_COUNTERS)
    # Each counter has the clock, its step and twelve outputs.
    assert "with 14, 14 pins" in run_python(ROOT / "examples/yosys_chips.py", tmp_path / "design.v", "top", "2", "14")
    script = "read_verilog design.chips.v; proc; write_json chips.json"
    subprocess.run(["yosys", "-q", "-p", script], cwd=tmp_path, check=True)
    modules = json.loads((tmp_path / "chips.json").read_text())["modules"]
    bits = {name: sum(len(port["bits"]) for port in module["ports"].values()) for name, module in modules.items()}
    assert bits == {"top": 26, "top_chip0": 14, "top_chip1": 14}
    load = "read_verilog {}; prep -flatten -top top; splitnets -ports; rename top {name}; design -stash {name}"
    proof = [
        load.format("design.v", name="whole"),
        load.format("design.chips.v", name="split"),
        "design -copy-from whole whole; design -copy-from split split; miter -equiv -flatten whole split both",
        # With equal outputs the counters are equal too, so induction proves it for all time.
        "sat -verify -tempinduct -prove trigger 0 -set-init-zero -maxsteps 4 both",
    ]
    subprocess.run(["yosys", "-q", "-p", "; ".join(proof)], cwd=tmp_path, check=True)


def test_a_parquet_log_becomes_a_table_of_shards(tmp_path):
    """Each query asks for items of one of four shops, so four shards can answer every query alone."""
    random = np.random.default_rng(1)
    rows = [(q, f"item {q % 4}-{item}", random.random()) for q in range(200) for item in random.choice(12, 4, False)]
    pl.DataFrame(rows, schema=["query", "item", "ms"], orient="row").write_parquet(tmp_path / "log.parquet")
    output = run_python(ROOT / "examples/parquet_shards.py", tmp_path / "log.parquet", "query", "item", "4")
    shards = pl.read_parquet(tmp_path / "log.shards.parquet")
    assert "1.00 shards" in output
    assert (len(shards), len({(item[5], shard) for item, shard in shards.iter_rows()})) == (48, 4)


def test_the_manuals_rows_of_a_matrix_are_distributed():
    assert run_python("-c", code_block("docs/python.md", "rows_of")) == "[150, 150, 150, 150]\n"


def test_the_manuals_first_example_runs():
    output = run_python("-c", code_block("docs/python.md", "les_miserables_graph"))
    assert re.search(r"km1 \d+, balanced: True", output)
