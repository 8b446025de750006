"""Puts flowpart's own sources into the package, and the built libraries if `deno task wheel` names them."""

import os
import platform
import sys
import sysconfig
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

SOURCES = ("c", "cli.ts", "deno.json", "LICENSE", "native", "src")


class Sources(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        root, included = Path(self.root), build_data["force_include"]
        # An editable install runs the checkout, and a source distribution has the sources in place already.
        if version != "editable" and not (root / "_flowpart/engine").exists():
            included.update({str(root.parent / name): f"_flowpart/engine/{name}" for name in SOURCES})
        kernel = os.environ.get("FLOWPART_WHEEL_KERNEL")
        if kernel and self.target_name == "wheel":
            included[kernel] = "_flowpart/kernel"
            # Deno loads the kernel, so the wheel suits every version of Python.
            tag = _platform().replace("-", "_").replace(".", "_")
            build_data.update(pure_python=False, tag=f"py3-none-{tag}")


def _platform() -> str:
    if sys.platform != "darwin":
        return sysconfig.get_platform()
    # Python itself may be `universal2`, but the kernel is built for one processor.
    version = os.environ.get("MACOSX_DEPLOYMENT_TARGET") or platform.mac_ver()[0]
    return f"macosx-{version.split('.')[0]}.0-{platform.machine()}"
