"""Memory against the paper's 2 KB: one search state, the whole engine, and the process."""

import pytest

from bench import memory


def measured(benchmark, figure, *arguments):
    benchmark.extra_info["bytes"] = benchmark.pedantic(figure, arguments)
    return benchmark.extra_info["bytes"]


@pytest.mark.parametrize("state", memory.STATES)
def test_state_memory(benchmark, state):
    assert 0 < measured(benchmark, memory.state_bytes, state) < memory.STATE_LIMIT


@pytest.mark.parametrize("method", ["ga", "auto"])
def test_engine_memory(benchmark, method):
    assert 0 < measured(benchmark, memory.engine_bytes, method) < memory.ENGINE_LIMIT


def test_process_memory(benchmark):
    assert measured(benchmark, memory.process_bytes) < memory.PROCESS_LIMIT
