from types import SimpleNamespace

import pytest

from pmsp.study.designs import all_designs
from pmsp.study.measures import Sample, strongest_bound, summarise
from pmsp.study.paper import paper_rows
from pmsp.study.regression import fit
from pmsp.study.trials import Result


def row_of(*plants):
    """Each plant is (objectives, best found by any method, lower bound)."""
    samples = [
        Sample(
            None,
            "tabu",
            [Result(value, False, 2.0, 100, "" if value else "too big") for value in values],
            found,
        )
        for values, found, _ in plants
    ]
    return summarise(all_designs()[1], samples, [bound for *_, bound in plants])


def test_figures_are_taken_per_plant_and_then_averaged():
    row = row_of(([10, 10, 13, 15], 8, 4), ([20, 22, 24, 30], 20, 6))
    assert (row.best, row.mean, row.worst) == (15, 18, 22.5)
    assert (row.best_to_bound, row.mean_to_bound, row.worst_to_bound) == (3, 3.6, 4.5)
    assert row.mean_to_best_found == 18 / 14
    assert row.best_sd == pytest.approx(50**0.5)
    assert (row.replicates, row.runs, row.cpu_seconds, row.memory_bytes) == (2, 4, 2, 100)
    assert row.reliability == (2 / 4 + 1 / 4) / 2
    assert row.reliability_best_found == (0 + 1 / 4) / 2


def test_rounding_does_not_count_as_missing_the_best_but_a_near_miss_does():
    assert row_of(([1e6, 1e6 + 1e-7, 1e6 + 0.1, 1e6], 1e6, 1)).reliability == 0.75


def test_runs_without_a_plan_are_counted_and_reach_nothing():
    row = row_of(([None], 1000, 900), ([12], 12, 6))
    assert (row.runs_without_plan, row.note, row.reliability) == (1, "too big", 0.5)
    assert (row.best_to_best_found, row.best_to_bound) == (1, 2)
    nothing = row_of(([None], 10, 5))
    assert (nothing.best, nothing.mean_to_bound, nothing.lower_bound, nothing.reliability) == (
        None,
        None,
        5,
        0,
    )


def test_a_run_within_one_percent_is_counted_apart():
    row = row_of(([100, 100.9, 101.1, 150], 100, 1))
    assert (row.reliability_best_found, row.within_1_percent_of_best_found) == (0.25, 0.5)


def test_a_bound_proven_by_one_method_serves_all():
    plant = [Sample(None, "ga", [Result(9)], 7), Sample(None, "exact", [Result(7, lower_bound=6)], 7)]
    assert strongest_bound(Result(lower_bound=5), plant) == 6
    assert strongest_bound(Result(lower_bound=6.5), plant) == 6.5
    assert strongest_bound(Result(), plant[:1]) is None


def test_a_bound_of_zero_gives_no_ratio():
    assert row_of(([3], 3, 0)).mean_to_bound is None


def test_the_regression_recovers_a_known_plane():
    points = [(d, 0.9 - 0.01 * d.machines + 0.002 * d.periods) for d in all_designs().values()]
    found = fit("", "", points)
    assert (
        found.intercept,
        found.machines,
        found.periods,
        found.operations,
        found.r_squared,
    ) == pytest.approx((0.9, -0.01, 0.002, 0, 1), abs=1e-9)


def test_designs_that_do_not_vary_a_factor_give_no_regression():
    points = [
        (SimpleNamespace(machines=5, periods=t, operations=o), t / 99) for t in (6, 9, 52) for o in (2, 3)
    ]
    assert fit("", "", points) is None


def test_each_printed_reliability_is_too_high_for_its_own_row():
    """As the manual says: if a share r of the runs reach the best, the mean is at most this."""
    assert len(paper_rows()) == 29
    for row in paper_rows().values():
        assert row.mean > row.ga_reliability * row.best + (1 - row.ga_reliability) * row.worst
