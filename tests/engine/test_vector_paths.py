"""Each vector path against the plain one. A process chooses its path once, so each gets its own."""

import json
import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

from pmsp import _core
from pmsp.solving.engine import compile_model
from tests.engine.ga_calls import breed
from tests.engine.plants import KINDS, random_model, random_options


def figures():
    """Plans and numbers that between them pass through every kernel, at sizes with and without a tail."""
    plans, exact, rounded = [], [], []
    for seed, kind in enumerate(KINDS * 2):
        model = random_model(kind, seed, machines=[14, 64, 101][seed % 3], limits=seed % 2 == 1)
        problem = compile_model(model)
        parents = random_options(model, 1), random_options(model, 2)
        exact += problem.score(parents[0])
        for child, objective in breed(problem, *parents, seed):
            plans.append(child.tolist())
            exact.append(objective)
        for gram, numbers in ((True, rounded), (False, exact)):
            steps = _core.random_walk(problem, gram, 40, seed)
            plans.append(steps[-1][0])
            numbers += [energy for _, energy, _ in steps]
            plans += [_core.moves_below(problem, gram, parents[0], threshold, []) for threshold in (0, 5)]
    return {"path": _core.vector_path(), "plans": plans, "exact": exact, "rounded": rounded}


def figures_on(path):
    code = f"import json, {__name__} as test; print(json.dumps(test.figures()))"
    done = subprocess.run(
        [sys.executable, "-c", code],
        cwd=Path(__file__).parents[2],
        env={**os.environ, "PMSP_VECTOR_PATH": path},
        stdout=subprocess.PIPE,
        check=True,
    )
    return json.loads(done.stdout)


@pytest.fixture(scope="module")
def plain():
    result = figures_on("plain")
    assert result["path"] == "plain"
    return result


@pytest.mark.parametrize("path", ["avx2", "avx512"])
def test_vector_path_agrees_with_plain(path, plain):
    result = figures() if path == _core.vector_path() else figures_on(path)
    if result["path"] != path:
        pytest.skip(f"this processor has no {path}")
    assert result["plans"] == plain["plans"]
    np.testing.assert_allclose(result["exact"], plain["exact"], rtol=1e-9, atol=1e-6)
    np.testing.assert_allclose(result["rounded"], plain["rounded"], rtol=1e-4)
