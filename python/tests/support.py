"""Inputs, and recounts that share no code with the product."""

import os
import shutil
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import pytest

ROOT = Path(__file__).resolve().parents[2]
posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals and fork")


def needs(program):
    return pytest.mark.skipif(not shutil.which(program), reason=f"{program} is not installed")


class Tensor:
    """Behaves as one of PyTorch: it is no NumPy array, its entries are tensors, and it is hashed by its identity."""

    def __init__(self, values):
        self._array = np.asarray(values)
        self.ndim, self.shape, self.item = self._array.ndim, self._array.shape, self._array.item

    def __array__(self, dtype=None, copy=None):
        return self._array

    def __len__(self):
        return len(self._array)

    def __iter__(self):
        return map(Tensor, self._array)


def grid(side):
    """The edges of a square grid. Its best bisection cuts `side` of them."""
    across = [(v, v + 1) for v in range(side * side) if (v + 1) % side]
    return across + [(v, v + side) for v in range(side * side - side)]


def km1(nets, block_of):
    return sum(len({block_of[vertex] for vertex in net}) - 1 for net in nets if len(net) > 0)


def start_python(*args, **options):
    """Starts a Python that imports the package of this checkout."""
    variables = {**os.environ, "PYTHONPATH": str(ROOT / "python")}
    return subprocess.Popen([sys.executable, *args], env=variables, stdout=subprocess.PIPE, text=True, **options)


def run_python(*args, **options):
    with start_python(*args, **options) as child:
        output = child.communicate(timeout=300)[0]
    assert child.returncode == 0
    return output


def has_ended(pid):
    """Waits for the end of a process. One that nobody has reaped counts as ended."""
    for _ in range(3000):
        try:
            os.kill(pid, 0)
            if sys.platform == "linux" and ") Z " in Path(f"/proc/{pid}/stat").read_text():
                return True
        except (ProcessLookupError, FileNotFoundError):
            return True
        time.sleep(0.01)
    return False


def code_block(page, holding):
    blocks = [block.partition("\n")[2] for block in (ROOT / page).read_text("utf-8").split("```")[1::2]]
    return next(block for block in blocks if holding in block)
