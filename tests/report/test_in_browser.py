import pytest

from pmsp import Machine, Plant, Resource
from pmsp.writers.report import render_report
from tests.report.browser import assert_fits_a_phone, chromium, opened, table_in
from tests.report.plans import CRAFT, MARKUP, crewed, plan_for, small_plan


@pytest.fixture(scope="module")
def report_of(tmp_path_factory):
    def open_report(plan):
        path = tmp_path_factory.mktemp("report") / "report.html"
        path.write_text(render_report(plan), encoding="utf-8")
        return opened(browser, path)

    with chromium() as browser:
        yield open_report


@pytest.fixture(scope="module")
def shared_page(report_of):
    with report_of(small_plan(notes=("No plan can meet the capacity.",))) as page:
        yield page


@pytest.fixture
def page(shared_page):
    shared_page.fill("#grid-search", "")
    shared_page.select_option("#grid-craft", "")
    shared_page.select_option("#order-craft", "")
    shared_page.select_option("#period", "2")
    return shared_page


def assets_in_grid(page):
    return page.locator("#grid [role=rowheader]").all_text_contents()


def test_the_first_screen_has_the_plans_figures(page):
    page.evaluate("scrollTo(0, 0)")
    shown = [" ".join(text.split()) for text in page.locator(".card .figures").all_text_contents()]
    assert shown == ["7 → 4", "228 h → 93 h", "140 h → 10 h", "1,150 → 950", "3 of 8", "Not known"]
    assert page.evaluate("document.querySelector('.cards').getBoundingClientRect().bottom < innerHeight")


def test_the_charts_have_the_plans_loads(page):
    script = "charts => charts.map(chart => Object.fromEntries(chart.data.map(t => [t.name, t.y])))"
    total, *drawn = page.locator(".chart").evaluate_all(script)
    assert total["After"] == [25, 93, 60, 70]
    for chart, resource in zip(drawn, small_plan().schedule.resources, strict=True):
        assert (chart["Before"], chart["After"]) == (resource.before, resource.after)
        assert chart.get("Capacity", [None] * 4) == resource.capacity
    assert page.locator(".chart .barlayer .point").count() == 16


def test_users_text_shows_as_typed(page):
    page.select_option("#period", "1")
    assert table_in(page, "#order-list")[1][:4] == [MARKUP, "<!--<script>", "2027-01-05", CRAFT]
    assert table_in(page, "#change-list")[0][0] == MARKUP
    assert MARKUP in assets_in_grid(page)
    assert page.inner_text("h1") == f"Works {MARKUP}"
    assert page.locator("figcaption").nth(2).text_content().startswith(CRAFT)
    assert MARKUP in page.text_content("#peaks")
    assert page.locator("main :is(b, i):not([class])").count() == 0


def test_choosing_a_period_lists_its_work_orders(page):
    assert [row[0] for row in table_in(page, "#order-list")] == ["Boiler", "Crane", "Pump", "Mixer", "Pump"]
    assert page.inner_text("#order-total").startswith("5 work orders, 93 h, cost 950")
    page.select_option("#order-craft", CRAFT)
    assert [row[1] for row in table_in(page, "#order-list")] == ["Motor"]


def test_clicking_a_bar_chooses_its_period_and_craft(page):
    page.locator(".chart").nth(1).locator(".barlayer .point").nth(2).click(force=True, delay=60)
    page.wait_for_selector(".chosen:not([hidden])")
    assert table_in(page, "#order-list") == [["Mixer", "Gearbox", "2027-01-19", "Mechanical", "60", "200.00"]]
    assert page.input_value("#order-craft") == "Mechanical"


@pytest.mark.parametrize(
    ("search", "craft", "assets"),
    [("SECHOIR", "", ["Séchoir"]), ("gr", "", ["Mixer"]), ("", CRAFT, [MARKUP, "Pump"]), ("fan", CRAFT, [])],
)
def test_search_and_craft_filter(page, search, craft, assets):
    page.fill("#grid-search", search)
    page.select_option("#grid-craft", craft)
    assert assets_in_grid(page) == assets
    assert page.inner_text("#grid-count").startswith(f"{len(assets)} of 8 assets")


def test_the_keyboard_reaches_cells_and_periods(page):
    page.focus("#grid-craft")
    for key in ("Tab", "ArrowDown", "End", *["ArrowDown"] * 5, "ArrowLeft"):
        page.keyboard.press(key)
    assert (
        page.inner_text("#grid-cell") == "Mixer, Week 3 (18 Jan 2027): Gearbox (2027-01-19, Mechanical, 60 h)"
    )
    page.keyboard.press("Enter")
    assert page.input_value("#period") == "3"
    for key in ("Tab", "Tab", "Enter"):
        page.keyboard.press(key)
    assert table_in(page, "#order-list")[0][0] == "Séchoir"


def test_changes_and_warnings(page):
    assert table_in(page, "#change-list")[2] == [
        "Séchoir",
        "Filter",
        "2027-01-12",
        "2027-01-26",
        "14 days later",
    ]
    assert table_in(page, "#overload-list") == [["Mechanical", "Week 2 (11 Jan 2027)", "90", "80", "10"]]
    assert [row[:2] for row in table_in(page, "#overdue-list")] == [["Fan", "Belts (overdue)"]]
    remarks = page.locator("#warnings li").all_text_contents()
    assert sorted(remarks) == [f"Line 3: '{MARKUP}' was read as weeks.", "No plan can meet the capacity."]


def test_it_fits_a_phone(page):
    assert_fits_a_phone(page)


def test_printing_sets_the_grid_out_in_full(page):
    assert page.pdf().startswith(b"%PDF")
    assert table_in(page, "#printed-grid")[4] == ["Pump", "", "9", "", ""]


DETAILS = {
    "least_peak": {"Fitter": 30.99, CRAFT: 6},
    "least_people": {"Fitter": 1, CRAFT: 1},
    "trade_off": [
        {"weight": 0, "objective": 100, "lost_production": 2900},
        {"weight": None, "objective": 169, "lost_production": 900},
    ],
}


@pytest.fixture(scope="module")
def crewed_page(report_of):
    with report_of(crewed(details=DETAILS)) as page:
        yield page


def traces_in(page, selector):
    chart = page.locator(f"{selector} .chart").first
    chart.scroll_into_view_if_needed()
    chart.locator(".main-svg").first.wait_for()
    return chart.evaluate("chart => Object.fromEntries(chart.data.map(trace => [trace.name, trace]))")


def test_people_and_shortfalls_come_first(crewed_page):
    fitter, _, total = table_in(crewed_page, "#people-table")
    assert fitter == [
        "Fitter",
        "1 → 1",
        "1",
        "4 → 2",
        "2",
        "38 → 38",
        "30.9",
        "80",
        "25",
        "26 → 14",
        "14 → 4",
        "13 → 13",
    ]
    assert total[:3] == ["All crafts", "2 → 2", "2"]
    assert table_in(crewed_page, "#shortfall-list") == [
        ["Fitter", "Mon 11 Jan 2027", "1", "12 h", "8 h", "4 h"]
    ]


def test_a_small_chart_gives_the_plan_a_scale_of_its_own(page):
    script = "chart => [chart.layout.yaxis.range[1], chart.layout.yaxis2.range[1]]"
    plan_top, strip_top = page.locator(".chart").nth(1).evaluate(script)
    assert 90 <= plan_top < 110 < 220 <= strip_top


def test_a_day_leads_to_its_week_with_the_long_job_that_runs_into_it(crewed_page):
    chart = crewed_page.locator("#days .chart").nth(1)
    chart.scroll_into_view_if_needed()
    chart.locator(".barlayer .point").nth(7).click(force=True, delay=60)
    crewed_page.wait_for_selector(".chosen:not([hidden])")
    assert table_in(crewed_page, "#period-days")[0][:3] == ["Fitter", "▲ 12 of 8", "0 of 8"]
    assert [row[:4] for row in table_in(crewed_page, "#order-list")] == [
        ["Kiln", "Overhaul", "2027-01-07", "2027-01-11"]
    ]
    assert crewed_page.inner_text("#order-total").startswith("1 work order, 12 h.")


def test_moves_are_given_with_their_reasons(crewed_page):
    assert table_in(crewed_page, "#reasons")[0] == ["Shares a stop", "1", "0", "20", "2", "2"]
    crewed_page.fill("#move-search", "levels")
    moved = [MARKUP, "=1+1", CRAFT, "2027-01-14", "2027-01-13", "1 day earlier", "levels the week"]
    assert table_in(crewed_page, "#move-list") == [moved]
    assert "52 h a year, 3% of all hours, and 300 in cost" in crewed_page.inner_text("#early-work")


def test_stops_the_curve_and_trends_are_drawn(crewed_page):
    assert table_in(crewed_page, "#line-table") == [[MARKUP, "2 → 2", "5 → 5", "2,500 → 900", "1,600"]]
    assert traces_in(crewed_page, "#production")["After"]["x"] == ["2027-01-05", "2027-01-13"]
    curve = traces_in(crewed_page, "#trade-off")["Plans tried"]
    assert (curve["x"], curve["y"]) == ([900, 2900], [13, 10])
    trend = traces_in(crewed_page, "#trends")
    assert (trend["Readings"]["y"], trend["Limit"]["y"]) == ([3.9, 5.4, 6], [7, 7])
    assert (trend["Trend"]["x"][1], trend["Trend"]["y"][1]) == ("2027-01-07", pytest.approx(7))
    assert crewed_page.locator("main :is(b, i):not([class])").count() == 0


def test_days_stops_and_trends_fit_a_phone(crewed_page):
    assert_fits_a_phone(crewed_page)


def test_5000_assets_make_a_small_page_whose_last_row_can_be_reached(report_of):
    plant = Plant(
        periods=52,
        resources=[Resource("hours", 1, 1)],
        operations={"check": {"hours": 2}},
        cycles={"K": ["check", *[None] * 12]},
        machines=[Machine(f"A{n}", "K", 1 + n % 3) for n in range(5000)],
    )
    plan = plan_for(plant, {f"A{n}": 1 + n % 13 for n in range(5000)})
    with report_of(plan) as page:
        assert page.locator("*").count() < 3000
        page.focus("#grid")
        for key in ("ArrowDown", "Control+End"):
            page.keyboard.press(key)
        assert assets_in_grid(page)[-1] == "A4999"
        page.locator("#order-list button").click()
        listed = table_in(page, "#order-list")
        assert sum(float(row[-1]) for row in listed) == max(plan.schedule.resources[0].after)
        assert len(table_in(page, "#overload-list")) == 15
        page.evaluate("dispatchEvent(new Event('beforeprint'))")
        assert len(table_in(page, "#overload-list")) == 52
