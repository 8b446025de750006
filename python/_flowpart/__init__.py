"""Starts flowpart's TypeScript on Deno.

This is a package apart from `flowpart`, so that the command neither waits for NumPy to load nor is hidden by a user's
own flowpart.py.
"""

import os
import signal
import subprocess
import sys
from pathlib import Path

from deno import find_deno_bin

_HERE = Path(__file__).resolve().parent


def command(*args: str) -> list[str]:
    """The words that run flowpart. Deno is kept from reading the configuration of whatever project it starts in."""
    engine = _HERE / "engine" if (_HERE / "engine").is_dir() else _HERE.parents[1]
    return [_deno(), "run", "-A", "--quiet", "--no-config", "--no-lock", str(engine / "cli.ts"), *args]


def _deno() -> str:
    try:
        return str(find_deno_bin())
    except FileNotFoundError:
        # A cluster's module puts a prefix of its own on PYTHONPATH. The package's record knows where its program is.
        from importlib.metadata import files

        for file in files("deno") or []:
            if file.name in ("deno", "deno.exe") and os.path.isfile(program := str(file.locate())):
                return os.path.realpath(program)
        raise


def environment() -> dict[str, str]:
    """The variables for that command, which name the wheel's libraries."""
    variables = {**os.environ, "DENO_NO_UPDATE_CHECK": "1", "DENO_NO_PACKAGE_JSON": "1"}
    kernel = next((_HERE / "kernel").glob("flowpart.*"), None)
    if kernel:
        variables["FLOWPART_BUNDLED_LIBRARY"] = str(kernel)
        if sys.platform == "win32":
            # A Windows library cannot record where its TBB and C++ runtime are. Python's folder has the C runtime.
            folders = [str(_HERE.parent / "flowpart.libs"), sys.base_prefix, variables.get("PATH", "")]
            variables["PATH"] = os.pathsep.join(folders)
    if c_library := next((_HERE / "kernel").glob("libflowpart.*"), None):
        variables["FLOWPART_BUNDLED_C_LIBRARY"] = str(c_library)
    return variables


def main() -> None:
    """The `flowpart` command."""
    words = command(*sys.argv[1:])
    if sys.platform == "win32":
        # Windows cannot replace a process. Ctrl-C reaches the child too, which then writes its best partition.
        signal.signal(signal.SIGINT, lambda *_: None)
        sys.exit(subprocess.call(words, env=environment()))
    os.execve(words[0], words, environment())
