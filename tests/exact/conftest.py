import pytest

from pmsp.solving.exact import scip_run, scip_worker


@pytest.fixture
def scip_in_process(monkeypatch):
    """Starting SCIP's process takes far longer than solving a tiny plant."""
    monkeypatch.setattr(scip_run, "_listen", lambda task, result, _: scip_worker.solve(task, result.hear))
