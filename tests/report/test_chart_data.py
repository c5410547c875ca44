"""The report's charts and cards, as other pages get them."""

import pmsp


def test_they_are_those_of_the_report():
    plan = pmsp.solve(pmsp.list_examples()["bottling"].read(periods=12), iterations=5)
    charts, report = pmsp.plan_charts(plan), pmsp.render_report(plan)
    assert {chart.name for chart in charts if chart.kind == "line"} == {"Glass", "PET", "Cans"}
    captions = [chart.caption for chart in charts if chart.kind == "trend"]
    assert captions
    assert all(text in report for text in [*captions, *(card.label for card in pmsp.headline(plan).cards)])


def test_crafts_add_up_and_a_load_with_no_before_is_drawn_alone():
    weeks = pmsp.solve(pmsp.list_examples()["bottling"].read(periods=2), iterations=0).schedule.period_starts
    for before, expected in ([4.0, 0.0], {"After": [2, 6], "Before": [8, 0]}), ([], {"After": [2, 6]}):
        load = pmsp.ResourceLoad("Fitter", "hours", 1, before, [1.0, 3.0], [None, None])
        traces = pmsp.load_chart([load, load], weeks)["data"]
        assert {trace["name"]: trace["y"] for trace in traces if trace["name"]} == expected
