"""The report's lines and their stops, its curve of level work against lost production, and its trends."""

import datetime
from dataclasses import dataclass

from pmsp.base.wording import counted, day, figure
from pmsp.jobs.condition.trend import Trend
from pmsp.results.plan import Plan
from pmsp.results.schedule import LineStop, Schedule
from pmsp.results.views import details, loads
from pmsp.results.views.charts import Spec
from pmsp.results.views.key_figures import KeyFigures
from pmsp.results.views.nearness import in_load_units
from pmsp.results.views.order_table import OrderTable
from pmsp.results.views.production_charts import line_chart, trade_off_chart, trend_chart
from pmsp.results.views.weeks import weeks_of

_LINES_DRAWN = 20
_TRENDS_DRAWN = 60


@dataclass(frozen=True)
class LineRow:
    """A line's stops, hours and cost, each as (before, after), and its chart if it is one of those drawn."""

    name: str
    stops: tuple[float, ...]
    hours: tuple[float, ...]
    cost: tuple[float, ...]
    spec: Spec | None


@dataclass(frozen=True)
class Curve:
    """Rows of a weight (None for the cheapest stops first), lost production and unevenness; a chart."""

    measure: str
    rows: list[tuple[float | None, float, float]]
    spec: Spec


@dataclass(frozen=True)
class TrendChart:
    """A trend, the day of its job's first visit if the plan has one, and its chart."""

    trend: Trend
    planned: datetime.date | None
    spec: Spec

    @property
    def outlook(self) -> str:
        """Where the readings are heading, and when the job is planned."""
        trend, limit = self.trend, figure(self.trend.limit)
        if trend.reaches:
            heading = f"Reaches the limit of {limit} on {day(trend.reaches)}."
        elif trend.per_day is None:
            heading = f"No trend in {counted(len(trend.readings), 'reading')}, so the calendar date stands."
        else:
            heading = f"Not heading for the limit of {limit}, so the calendar date stands."
        return heading + (
            f" Planned for {day(self.planned)}." if self.planned else " Not due within this plan."
        )


def lines_of(schedule: Schedule) -> list[LineRow]:
    """The line that loses most comes first."""

    def lost(stops: list[LineStop]) -> float:
        return sum(stop.cost for stop in stops)

    days, rows = loads.dates_of(schedule.daily) if schedule.daily else [], list[LineRow]()
    for line in sorted(schedule.lines, key=lambda line: (-lost(line.after), -lost(line.before))):
        both = (line.before, line.after)
        hours = tuple(sum(stop.hours for stop in stops) for stops in both)
        spec = line_chart(line, days) if days and len(rows) < _LINES_DRAWN else None
        rows.append(LineRow(line.line, tuple(map(len, both)), hours, tuple(map(lost, both)), spec))
    return rows


def curve_of(plan: Plan, figures: KeyFigures) -> Curve | None:
    """None unless the search left points of the curve."""
    points, lost = details.trade_off(plan), figures.lost_production_after
    if not points or lost is None or not plan.objective >= 0:
        return None
    measure = "Weighted peak" if plan.minimised == "peak" else "Weighted spread"
    rows = [(point.weight, point.lost_production, in_load_units(plan, point.objective)) for point in points]
    own = (lost, in_load_units(plan, plan.objective))
    return Curve(measure, rows, trade_off_chart([row[1:] for row in rows], own, measure))


def trends_of(orders: OrderTable) -> list[TrendChart]:
    """Those that reach their limit soonest."""
    schedule, weeks = orders.schedule, weeks_of(orders.schedule)
    if not schedule.trends or not weeks:
        return []
    places, charts = {asset: place for place, asset in enumerate(orders.assets)}, []
    for trend in sorted(schedule.trends, key=lambda each: each.reaches or datetime.date.max)[:_TRENDS_DRAWN]:
        own = orders.of_asset(places[trend.asset]).tolist() if trend.asset in places else []
        visits = (schedule.work_orders[order] for order in own)
        planned = next((order.date for order in visits if order.job == trend.job), None)
        charts.append(TrendChart(trend, planned, trend_chart(trend, planned, weeks[-1].last)))
    return charts
