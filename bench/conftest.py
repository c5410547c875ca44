"""Prints the figures that pytest-benchmark only saves: the cost of one repeat, and bytes."""

import pytest

from bench.extras import require

FIGURES = {}


def pytest_collection_modifyitems(items):
    if any("benchmark" in item.fixturenames for item in items):
        try:
            require("pytest_benchmark")
        except SystemExit:
            pytest.exit("an extra is missing", returncode=2)


@pytest.fixture(autouse=True)
def _keep_figures(request):
    if "benchmark" in request.fixturenames:
        benchmark = request.getfixturevalue("benchmark")
        benchmark.group = request.node.originalname
        FIGURES[request.node.name] = benchmark.extra_info


def pytest_terminal_summary(terminalreporter):
    for name, figures in FIGURES.items():
        if figures:
            listed = ", ".join(f"{value:,} {what}" for what, value in figures.items())
            terminalreporter.write_line(f"{name}: {listed}")
