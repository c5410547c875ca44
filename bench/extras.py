"""A clear message, in place of a traceback, when a benchmark needs a library that is not installed."""

import sys
from importlib.util import find_spec

# The extra of pyproject.toml that installs each module.
EXTRA_OF = {
    "Cython": "bench",
    "setuptools": "bench",
    "pytest_benchmark": "bench",
    "ortools": "peers",
    "pygad": "peers",
    "pymoo": "peers",
}


def require(*modules: str) -> None:
    """End the command with status 2, saying what to install, unless every one of `modules` is there.

    Call it before any long work and before importing the modules, which are keys of `EXTRA_OF`.
    """
    if missing := [module for module in modules if find_spec(module) is None]:
        extras = ",".join(sorted({EXTRA_OF[module] for module in missing}))
        print(f'This benchmark needs {", ".join(missing)}: pip install -e ".[{extras}]"', file=sys.stderr)
        sys.exit(2)
