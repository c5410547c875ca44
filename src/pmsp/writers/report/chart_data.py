"""The report's charts as plain data, for pages of other makers to draw."""

import datetime
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal

import msgspec

from pmsp.results.plan import Plan
from pmsp.results.schedule import ResourceLoad
from pmsp.results.views import charts
from pmsp.results.views.key_figures import key_figures
from pmsp.results.views.loads import total_work
from pmsp.results.views.order_table import orders_of
from pmsp.writers.report import production_sections


@dataclass(frozen=True)
class Chart:
    """One of the report's charts.

    Attributes:
        kind: A production "line", the "trade-off" between level work and lost production, or a "trend".
        name: Of the line or the job.
        caption: What it shows, in whole sentences. It may be empty.
        figure: The `data` and `layout` that Plotly takes.
    """

    kind: Literal["line", "trade-off", "trend"]
    name: str
    caption: str
    figure: dict[str, Any]


def plan_charts(plan: Plan) -> list[Chart]:
    """The charts of production and condition: the lines that lose most, and the most urgent trends."""
    lines, trends = (
        production_sections.lines_of(plan.schedule),
        production_sections.trends_of(orders_of(plan)),
    )
    curve = production_sections.curve_of(plan, key_figures(plan))
    return [
        *(Chart("line", line.name, "", line.spec) for line in lines if line.spec),
        *([Chart("trade-off", "Level work against lost production", "", curve.spec)] if curve else []),
        *(
            Chart("trend", f"{each.trend.asset} / {each.trend.job}", each.outlook, each.spec)
            for each in trends
        ),
    ]


def load_chart(loads: Sequence[ResourceLoad], weeks: Sequence[datetime.date]) -> dict[str, Any]:
    """The load per week before and after, as the `data` and `layout` that Plotly takes.

    Args:
        loads: One load, or several crafts' to add up. If its `before` is empty, the plan is drawn alone.
        weeks: The first day of each week.
    """
    total = total_work(loads) or loads[0]
    shown = msgspec.structs.replace(total, before=total.before or total.after)
    chart = charts.load_chart(charts.Steps("week", weeks), shown)
    if not total.before:
        chart["data"] = [
            each for each in chart["data"] if "Before" not in (each["name"], each.get("legendgroup"))
        ]
    return chart
