"""One `pip install` in a fresh environment gives all that is needed, outside the checkout."""

import ctypes
import json
import os
import platform
import shutil
import subprocess
import sys
import tarfile
from pathlib import Path

import pytest
from deno import find_deno_bin
from support import ROOT, code_block, needs

import flowpart


class Environment:
    """It runs programs with none of this machine's on the PATH, and with no kernel in a cache."""

    def __init__(self, folder, requirement):
        self.folder = folder
        self.programs = folder / "venv" / ("Scripts" if os.name == "nt" else "bin")
        subprocess.run([sys.executable, "-m", "venv", "--without-pip", folder / "venv"], check=True)
        pip = [sys.executable, "-m", "pip", "--python", shutil.which("python", path=self.programs)]
        subprocess.run([*pip, "install", "--quiet", "--no-compile", requirement], check=True)

    def run(self, program, *args):
        kept = {name: os.environ[name] for name in ("SYSTEMROOT", "TEMP") if name in os.environ}
        variables = {**kept, "PATH": str(self.programs), "HOME": str(self.folder), "LOCALAPPDATA": str(self.folder)}
        words = [shutil.which(program, path=self.programs), *args]
        done = subprocess.run(words, cwd=self.folder, env=variables, capture_output=True, text=True, check=False)
        assert done.returncode == 0, done.stderr
        return done

    def check(self, backend):
        """Runs the README's example and the command. Returns what they wrote to standard error."""
        example = self.run("python", "-c", code_block("README.md", "import flowpart") + "print(result.backend)")
        assert example.stdout.split()[-1] == backend
        # A copy of the client that examples/ once held must not hide the command, which it calls.
        (self.folder / "flowpart.py").write_text("raise SystemExit('the wrong flowpart')")
        (self.folder / "deno.json").write_text("{ no JSON")
        (self.folder / "a path.hgr").write_text("3 4\n1 2\n2 3\n3 4\n")
        command = self.run("flowpart", "--k", "2", "--json", "a path.hgr")
        assert (json.loads(command.stdout)["km1"], json.loads(command.stdout)["backend"]) == (1, backend)
        return example.stderr + command.stderr


@pytest.fixture
def wheel_with_kernel(tmp_path):
    if built := os.environ.get("FLOWPART_TEST_WHEELS"):
        return next(Path(built).resolve().glob("*.whl"))
    backend = flowpart.partition([(0, 1)], 2).backend
    if backend != "native-tbb" or not Path("/usr/share/common-licenses/Apache-2.0").exists():
        pytest.skip("needs a Debian machine with g++ and libtbb-dev, or a folder in FLOWPART_TEST_WHEELS")
    subprocess.run([find_deno_bin(), "run", "-A", ROOT / "tasks/wheel.ts", "--output", tmp_path / "dist"], check=True)
    return next((tmp_path / "dist").iterdir())


def test_the_platforms_wheel_has_its_kernel_and_its_own_tbb(wheel_with_kernel, tmp_path):
    environment = Environment(tmp_path, wheel_with_kernel)
    assert environment.check("native-tbb") == ""
    if sys.platform == "linux":
        assert "manylinux" in wheel_with_kernel.name and platform.machine() in wheel_with_kernel.name
        program = "import flowpart; p = flowpart.Partitioner(); p.warm_up(); print(open(f'/proc/{p.pid}/maps').read())"
        libraries = [
            word for word in environment.run("python", "-I", "-c", program).stdout.split() if "libtbb-" in word
        ]
        assert libraries and all(library.startswith(str(tmp_path)) for library in libraries)
        c_library = Path(environment.run("flowpart", "--library").stdout.strip())
        # A program that loads it has none of the package's variables, and still gets the wheel's kernel.
        command = environment.run(c_library.with_name("flowpart"), "--k", "2", "--json", "a path.hgr")
        assert json.loads(command.stdout)["backend"] == "native-tbb" and ctypes.CDLL(c_library).METIS_PartGraphKway


@needs("git")
def test_a_git_url_installs_and_falls_back_without_a_compiler(tmp_path):
    clone = tmp_path / "clone"
    for name in ("python", "src", "native", "c"):
        shutil.copytree(ROOT / name, clone / name, ignore=shutil.ignore_patterns(".*", "__pycache__"))
    for name in ("cli.ts", "deno.json", "LICENSE", ".gitignore"):
        shutil.copy(ROOT / name, clone)
    author = ["-c", "user.name=test", "-c", "user.email=test@example.com", "-c", "commit.gpgsign=false"]
    for words in (["init", "-q"], ["add", "."], [*author, "commit", "-qm", "test"]):
        subprocess.run(["git", *words], cwd=clone, check=True)
    environment = Environment(tmp_path, f"git+{clone.as_uri()}#subdirectory=python")
    shutil.move(clone, tmp_path / "gone")
    assert "FlowpartWarning: using the slower TypeScript flow kernel" in environment.check("ts")


def test_a_source_distribution_holds_the_engine_and_its_version(tmp_path):
    subprocess.run(
        [sys.executable, "-m", "hatchling", "build", "-t", "sdist", "-d", tmp_path], cwd=ROOT / "python", check=True
    )
    version = json.loads((ROOT / "deno.json").read_text())["version"]
    with tarfile.open(tmp_path / f"flowpart-{version}.tar.gz") as archive:
        assert f"flowpart-{version}/_flowpart/engine/native/flowpart.cpp" in archive.getnames()
    assert flowpart.__version__ == version
