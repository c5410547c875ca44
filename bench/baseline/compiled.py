"""Compiles the Cython sources on first use, into the ignored build/ folder."""

import hashlib
import importlib.util
import subprocess
import sys
import sysconfig
import tempfile
from functools import cache
from pathlib import Path
from types import ModuleType

from bench.extras import require

SOURCES = Path(__file__).parent
BUILD = SOURCES.parents[1] / "build" / "baseline"
DIRECTIVES = "language_level=3,boundscheck=False,wraparound=False,initializedcheck=False,cdivision=True"
FLAGS = "-O3"


@cache
def load(name: str, folder: Path = SOURCES) -> ModuleType:
    """The module of `folder`/`name`.pyx, which may import this folder's `rng`."""
    sources = {path.name: path.read_text() for path in (folder / f"{name}.pyx", SOURCES / "rng.pxd")}
    digest = hashlib.sha256(repr((sources, DIRECTIVES, FLAGS)).encode()).hexdigest()[:16]
    library = BUILD / f"{name}-{digest}{sysconfig.get_config_var('EXT_SUFFIX')}"
    if not library.exists():
        _compile(name, sources, library)
    spec = importlib.util.spec_from_file_location(name, library)
    assert spec is not None
    assert spec.loader is not None
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


def _compile(name: str, sources: dict[str, str], library: Path) -> None:
    require("Cython", "setuptools")
    BUILD.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=BUILD) as folder:
        for file, text in sources.items():
            flags = f"# distutils: extra_compile_args = {FLAGS}\n" if file.endswith(".pyx") else ""
            Path(folder, file).write_text(flags + text)
        command = [sys.executable, "-m", "Cython.Build.Cythonize", "-i", "-X", DIRECTIVES, f"{name}.pyx"]
        done = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)
        if done.returncode:
            raise RuntimeError(f"the baseline did not compile:\n{done.stdout}{done.stderr}")
        Path(folder, name + sysconfig.get_config_var("EXT_SUFFIX")).replace(library)
