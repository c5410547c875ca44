import sys
from html.parser import HTMLParser

import pytest

from pmsp import InputError, Plan
from tests.report.plans import MARKUP, best_known, crewed, small_plan


def test_plot_draws_the_loads_and_capacities():
    plot = small_plan().plot()
    mechanical = {trace.name: list(trace.y) for trace in plot.data if trace.yaxis == "y2" and trace.name}
    assert mechanical == {
        "Before": [20, 220, 0, 0],
        "After": [20, 90, 60, 70],
        "Capacity": [80] * 4,
        "Over capacity": [90],
    }
    titles = [note.text for note in plot.layout.annotations]
    assert titles == ["All crafts", "Mechanical", "&lt;i&gt;E&amp;I&lt;/i&gt; &#36;a&#36; &#37;{y}", "Cost"]


def test_a_step_line_spans_its_first_and_last_period_whole():
    before = [
        t for t in best_known("example-6x12").plot().data if (t.legendgroup, t.yaxis) == ("Before", "y")
    ]
    assert [(min(t.x), max(t.x)) for t in before] == [(1, 12), (0.5, 1), (12, 12.5)]
    assert [t.showlegend for t in before] == [True, False, False]


def test_frames():
    plan = small_plan()
    orders, loads, changes = plan.to_frame(), plan.to_frame("loads"), plan.to_frame("changes")
    assert orders.groupby("period")["hours"].sum().tolist() == [25, 93, 60, 70]
    assert orders["date"].dt.day_name().unique().tolist() == ["Tuesday"]
    assert loads.query("after > capacity")[["resource", "period"]].to_numpy().tolist() == [["Mechanical", 2]]
    assert (changes["new"] - changes["old"]).dt.days.tolist() == [-7, 7, 14]


def test_frames_of_days_shortfalls_and_stops():
    plan = crewed()
    orders = plan.to_frame()
    assert (orders["end"] - orders["date"]).dt.days.tolist() == [0, 0, 4, 0]
    assert (orders["date"] - orders["due"]).dt.days.tolist() == [-2, -2, 0, -1]
    short = plan.to_frame("days").query("after > capacity")
    assert short["date"].tolist() == plan.to_frame("shortfalls")["date"].tolist() != []
    assert plan.to_frame("stops").groupby("plan")["cost"].sum().to_dict() == {"before": 2500, "after": 900}
    assert all(small_plan().to_frame(table)["date"].empty for table in ("days", "shortfalls", "stops"))


def test_frames_of_a_cycle_plant():
    plan = best_known("example-6x12")
    assert plan.to_frame()["date"].isna().all()
    assert 0.5 * plan.to_frame("loads").groupby("resource")["after"].var(ddof=0).sum() == pytest.approx(
        plan.objective
    )
    assert all(plan.starts[row.asset] == row.new for row in plan.to_frame("changes").itertuples())


def test_frame_errors(monkeypatch):
    with pytest.raises(InputError, match="did you mean 'loads'"):
        small_plan().to_frame("load")
    monkeypatch.setitem(sys.modules, "pandas", None)
    with pytest.raises(ImportError, match="pip install pandas"):
        small_plan().to_frame()


def test_notebook_display_keeps_text_as_text():
    tags, text, parser = set(), [], HTMLParser()
    parser.handle_starttag, parser.handle_data = lambda tag, _: tags.add(tag), text.append
    parser.feed(small_plan()._repr_html_())
    assert {f"Works {MARKUP}", "228 h", "93 h"} <= set(text)
    assert "svg" in tags
    assert not tags & {"b", "i", "script"}


def test_a_plan_of_starts_alone_falls_back_to_its_repr():
    assert Plan(starts={"A": 1}, objective=1, feasible=True, method="")._repr_html_() is None
