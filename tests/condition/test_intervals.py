"""The Weibull fit, the cheapest age and `pmsp-fast intervals`."""

import json
import math

import numpy as np
import pytest
from scipy import integrate, stats

from pmsp import InputError, Lifetime, advise_intervals, interval_charts
from pmsp.cli.main import main
from pmsp.reliability.replacement import Costs, cheapest_age, cost_rate
from pmsp.reliability.weibull import Fit, Weibull
from tests.report.browser import assert_fits_a_phone, chromium, opened

COSTS = ["--planned-cost", "1", "--failure-cost", "5"]


def sample(size, shape=2.5, seed=0, *, late=False):
    """Units of scale 1000, some still running. Those that failed before watching began leave no record."""
    rng = np.random.default_rng(seed)
    lives, entries = 1000 * rng.weibull(shape, size), rng.uniform(0, 900, size) * late
    ends = entries + rng.uniform(300, 2000, size)
    rows = zip(lives.tolist(), entries.tolist(), ends.tolist(), strict=True)
    return [Lifetime("A", min(life, end), life <= end, entry) for life, entry, end in rows if life > entry]


def advice_on(lifetimes, planned=1, failure=5):
    (advice,) = advise_intervals(lifetimes, planned_cost=planned, failure_cost=failure)
    return advice


def run(tmp_path, capsys, text, *flags):
    (tmp_path / "failures.csv").write_text(text, encoding="utf-8")
    return main(["intervals", str(tmp_path / "failures.csv"), *flags]), *capsys.readouterr()


def as_csv(lifetimes):
    rows = (f"{u.type},{u.age},{'yes' if u.failed else 'no'},{u.entry_age or ''}\n" for u in lifetimes)
    return "Type,Age,Failed,Entry age\n" + "".join(rows)


def test_the_contract_s_example():
    age = cheapest_age(Weibull(2.5, 1000), Costs(1, 5))
    assert age == pytest.approx(493.047, abs=5e-4)
    assert cost_rate(Weibull(2.5, 1000), Costs(1, 5), age) == pytest.approx(0.00346204, abs=5e-9)


@pytest.mark.parametrize(("shape", "failure"), [(1.3, 10), (2, 2), (6, 1.2), (3, 1000)])
def test_no_age_on_a_fine_grid_is_cheaper(shape, failure):
    ages = np.linspace(0, 4000, 40_001)
    left = np.exp(-((ages / 1000) ** shape))
    rates = (left + failure * (1 - left))[1:] / integrate.cumulative_trapezoid(left, ages)
    life, costs = Weibull(shape, 1000), Costs(1, failure)
    assert cheapest_age(life, costs) == pytest.approx(ages[1 + rates.argmin()], abs=0.2)
    assert cost_rate(life, costs, cheapest_age(life, costs)) == pytest.approx(rates.min(), rel=1e-6)


def test_a_censored_fit_agrees_with_scipy():
    units = sample(60)
    data = stats.CensoredData.right_censored([u.age for u in units], [not u.failed for u in units])
    shape, _, scale = stats.weibull_min.fit(data, floc=0)
    assert (advice_on(units).shape, advice_on(units).scale) == pytest.approx((shape, scale), rel=1e-4)


@pytest.mark.parametrize(("size", "shape"), [(12, 2.5), (80, 0.8)])
def test_a_fit_with_late_entry_and_its_limits_agree_with_surpyval(size, shape):
    import surpyval

    units = sample(size, shape, late=True) + sample(5, shape, seed=1)
    ages, censored, entries = zip(*((u.age, int(not u.failed), u.entry_age) for u in units), strict=True)
    theirs, ours = surpyval.Weibull.fit(x=ages, c=censored, tl=entries), advice_on(units)
    assert (ours.scale, ours.shape) == pytest.approx(theirs.params, rel=1e-4)
    assert ours.shape_limits == pytest.approx(theirs.param_cb("beta", method="lr"), rel=1e-3)
    assert ours.scale_limits == pytest.approx(theirs.param_cb("alpha", method="lr"), rel=1e-3)


def test_late_entry_leaves_no_bias_in_the_fit_or_the_plotted_points():
    advice = advice_on(sample(4000, late=True))
    assert (advice.shape, advice.scale) == pytest.approx((2.5, 1000), rel=0.04)
    assert advice.interval_limits[0] < 493.047 < advice.interval_limits[1]
    true = 1 - np.exp(-((np.array(advice.points.ages) / 1000) ** 2.5))
    assert advice.points.values == pytest.approx(true, abs=0.03)


def test_how_often_the_limits_hold_the_true_shape():
    rng, held = np.random.default_rng(0), {}
    for size in (3, 5, 10, 30):
        samples = (1000 * rng.weibull(2.5, size) for _ in range(400))
        fits = (Fit.of([Lifetime("A", age) for age in ages.tolist()]) for ages in samples)
        held[size] = sum(bool(fit) and min(fit.edge).shape <= 2.5 <= max(fit.edge).shape for fit in fits) / 4
    assert held == pytest.approx({3: 81, 5: 91, 10: 94, 30: 95}, abs=0.5)


def test_the_points_of_complete_records_are_the_median_ranks():
    points = advice_on([Lifetime("A", age) for age in (50, 10, 30, 20)]).points
    assert points.ages == [10, 20, 30, 50]
    assert points.values == pytest.approx([(rank - 0.3) / 4.4 for rank in (1, 2, 3, 4)])


def test_a_count_stands_for_so_many_rows():
    grouped = advice_on([Lifetime("A", 10, count=2), Lifetime("A", 30), Lifetime("A", 40, False, count=3)])
    single = advice_on([*[Lifetime("A", 10)] * 2, Lifetime("A", 30), *[Lifetime("A", 40, False)] * 3])
    assert (grouped.units, grouped.shape, *grouped.points.values) == pytest.approx(
        (single.units, single.shape, *single.points.values)
    )


@pytest.mark.parametrize("unit", [1e-6, 1e9])
def test_the_unit_of_age_does_not_matter(unit):
    units = sample(20)
    scaled = advice_on([Lifetime("A", u.age * unit, u.failed) for u in units])
    assert scaled.interval == pytest.approx(advice_on(units).interval * unit)


@pytest.mark.parametrize(("shape", "failure"), [(0.6, 5), (2.5, 1), (2.5, 0.5)])
def test_run_to_failure_costs_a_failure_in_each_mean_life(shape, failure):
    advice = advice_on(sample(200, shape), failure=failure)
    assert advice.interval is None
    assert advice.verdict.startswith("Run to failure")
    assert advice.cost_rate == pytest.approx(failure / (advice.scale * math.gamma(1 + 1 / advice.shape)))


def test_few_failures_give_wide_limits_and_a_warning():
    few, many = advice_on([Lifetime("A", age) for age in (400, 900, 1300)]), advice_on(sample(100))
    assert few.shape_limits[1] > 5 * few.shape_limits[0]
    assert few.interval_limits[1] is None
    assert "Only 3 failures" in few.warnings[0]
    assert not many.warnings


def test_any_small_table_gives_finite_figures_and_charts_or_no_fit():
    rng, fitted = np.random.default_rng(0), 0
    for _ in range(60):
        ages = 10 ** rng.uniform(-2, 6) * (1 + rng.random(rng.integers(1, 5)) * rng.choice([0.02, 1, 1e4]))
        units = [Lifetime("A", age, rng.random() < 0.7, age * rng.choice([0, 0, 0.5, 0.99])) for age in ages]
        advice = advice_on(units, failure=rng.choice([1.001, 5, 1e6]))
        json.dumps([advice.shape, advice.scale_limits, advice.interval, advice.cost_rate], allow_nan=False)
        fitted += bool(advice.figures())
        assert advice.warnings
    assert fitted > 15


def test_the_charts_show_the_failures_and_the_cheapest_age():
    advice = advice_on(sample(30))
    charts = {
        name: {trace.name: trace for trace in chart.data} for name, chart in interval_charts(advice).items()
    }
    assert len(charts["probability"]["Failures"].x) == advice.failures
    assert charts["cost"]["Cheapest"].y[0] == min(charts["cost"]["Planned"].y)


@pytest.mark.parametrize("cost", [0, -1, math.nan, math.inf, "5"])
def test_a_cost_must_be_above_zero(cost):
    with pytest.raises(InputError, match="planned-cost: expected a cost above 0"):
        advice_on(sample(5), planned=cost)


def test_json_is_all_that_is_printed(tmp_path, capsys):
    text = as_csv(sample(40, late=True)) + "B,1,yes,\nB,20,yes,\nB,900,yes,\nC,5,no,\n"
    status, out, err = run(tmp_path, capsys, text, *COSTS, "--json", "--out", str(tmp_path))
    a, b, c = json.loads(out)
    assert status == 0
    assert a["interval"] == pytest.approx(advice_on(sample(40, late=True)).interval)
    assert (b["type"], b["interval"], c["shape"]) == ("B", None, None)
    assert b["cost_rate"] > 0
    assert "B: Only 3 failures" in err
    assert "C: No fit, as no unit has failed" in err


def test_the_page_draws_both_charts_and_keeps_a_type_s_name_as_text(tmp_path, capsys):
    text = as_csv(sample(40)).replace("\nA,", "\n<b>Seal</b>,") + "Other,5,no,\n"
    flags = ["--type", "<b>seal</b>", "--out", str(tmp_path / "new")]
    status, out, _ = run(tmp_path, capsys, text, *COSTS, *flags)
    assert status == 0
    assert "Replace at an age of about" in out
    assert "Other" not in out
    with chromium() as browser, opened(browser, tmp_path / "new/intervals.html", ready=".main-svg") as page:
        assert page.locator("h2").all_text_contents() == ["<b>Seal</b>"]
        points = [page.locator(".chart").nth(n).locator(".scatterlayer .point").count() for n in (0, 1)]
        assert points == [advice_on(sample(40)).failures, 1]
        assert_fits_a_phone(page)


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ("A,old,yes,", "line 2: Age 'old' is not a number"),
        ("A,5,maybe,", "line 2: Failed 'maybe' is not yes or no"),
        ("A,5,,", "line 2: 'Failed' is empty"),
        ("A,-5,yes,", "line 2: age: expected a number from 0"),
        ("A,0,yes,", "line 2: a failure needs an age above 0"),
        ("A,5,yes,9", "line 2: the entry age, 9, is above the age, 5"),
        ("A,5 h,yes,\nA,6 days,yes,", "line 3: Age '6 days' is in days"),
        ("A,5,no,", "no unit has failed"),
        ("A,5,yes,\nA,5,yes,", "do not settle a shape"),
        ("", "no rows"),
    ],
)
def test_bad_records_are_refused_with_file_row_and_cause(tmp_path, capsys, rows, cause):
    status, out, err = run(tmp_path, capsys, f"Type,Age,Failed,Entry age\n{rows}\n", *COSTS)
    assert (status, out) == (2, "")
    assert "failures.csv" in err
    assert cause in err
