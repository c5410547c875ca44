import pytest

from pmsp import Machine, Plant, Resource
from pmsp.whatif import alpha
from tests.jobs.helpers import job_list
from tests.whatif.asking import never_rises, small_list, trials_of


@pytest.mark.parametrize("search", [{}, {"iterations": 1}, {"method": "random"}, {"objective": "peak"}])
def test_the_trade_runs_one_way_however_poor_the_search(search, tmp_path):
    answer = alpha.ask(trials_of(small_list(tmp_path), **search))
    assert len(answer.rows) == 5
    assert never_rises(answer.column("Labour unevenness"))
    assert never_rises(answer.column("Spending unevenness")[::-1])


def test_each_end_levels_its_own_resource():
    """Apart, the hours are level; together, the costs."""
    plant = Plant(
        periods=2,
        resources=[Resource("hours", 0.5), Resource("cost", 0.5)],
        operations={"work": {"hours": 10}, "buy": {"cost": 10}, "both": {"hours": 10, "cost": 10}},
        cycles={"A": ["both", None], "B": ["work", "buy"]},
        machines=[Machine("A", "A"), Machine("B", "B")],
    )
    answer = alpha.ask(trials_of(plant))
    assert answer.column("Peak hours") == [20, 20, pytest.approx(15, abs=5), 10, 10]
    assert answer.column("Peak cost") == [10, 10, 30 - answer.rows[2]["Peak hours"], 20, 20]


def test_with_no_costs_there_is_no_trade(tmp_path):
    answer = alpha.ask(trials_of(job_list(tmp_path, "Asset,Frequency,Hours\nA,Monthly,2\nB,Annual,3")))
    assert not answer.rows
    assert "needs both work and a cost" in answer.finding
