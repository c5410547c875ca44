"""Plotly charts of production and condition, as plain data."""

import datetime
from collections.abc import Sequence
from itertools import groupby

from pmsp.base.wording import counted, figure
from pmsp.jobs.condition.trend import Trend
from pmsp.results.schedule import LineStop, LineStops
from pmsp.results.views.charts import BLUE, DATE_AXIS, GREY, INK, RED, Spec, base_layout

_AMBER = "#b7791f"
_HALF_DAY = datetime.timedelta(hours=12)


def line_chart(line: LineStops, days: Sequence[datetime.date]) -> Spec:
    """A line's stops before and after, over what an hour costs on each of `days`. Blocked days are red."""
    costs: Spec = {"x": [], "y": [], "mode": "lines", "fill": "tozeroy", "hoverinfo": "skip"}
    costs |= {
        "line": {"color": _AMBER, "width": 1},
        "fillcolor": "rgba(183,121,31,0.18)",
        "name": "Cost per hour",
    }
    blocked = []
    for cost, run in groupby(zip(days, line.cost_per_hour, strict=False), key=lambda day: day[1]):
        days_of_run = [datetime.datetime.combine(day, datetime.time()) for day, _ in run]
        first, last = str(days_of_run[0] - _HALF_DAY), str(days_of_run[-1] + _HALF_DAY)
        costs["x"] += [first, last]
        costs["y"] += [cost or 0] * 2
        if cost is None:
            band = {
                "type": "rect",
                "x0": first,
                "x1": last,
                "yref": "paper",
                "y0": 0,
                "y1": 1,
                "layer": "below",
            }
            blocked.append(band | {"fillcolor": "rgba(180,35,24,0.16)", "line": {"width": 0}})
    layout = base_layout("", "Per hour", max(costs["y"], default=0))
    layout["margin"]["l"] = 84
    layout["xaxis"] |= DATE_AXIS | {"range": costs["x"][:1] + costs["x"][-1:]}
    layout["yaxis"] |= {"domain": [0, 0.5], "nticks": 3}
    rows = {"tickvals": [0, 1], "ticktext": ["After  ", "Before  "], "range": [-0.6, 1.6]}
    layout["yaxis2"] = {"domain": [0.56, 1], "showgrid": False, "zeroline": False, "fixedrange": True} | rows
    dearest = max((stop.cost for stop in (*line.before, *line.after)), default=0) or 1
    stops = [_stops("Before", line.before, 1, GREY, dearest), _stops("After", line.after, 0, BLUE, dearest)]
    return {"data": [costs, *stops], "layout": layout | {"shapes": blocked, "hovermode": "closest"}}


def _stops(name: str, stops: Sequence[LineStop], row: int, color: str, dearest: float) -> Spec:
    sizes = [round(5 + 13 * (stop.cost / dearest) ** 0.5, 1) for stop in stops]
    return {
        "name": name,
        "x": [stop.date.isoformat() for stop in stops],
        "y": [row] * len(stops),
        "yaxis": "y2",
        "cliponaxis": False,
        "mode": "markers",
        "marker": {"color": color, "size": sizes, "opacity": 0.75, "line": {"width": 0.5, "color": "white"}},
        "text": [f"{figure(s.hours)} h, cost {figure(s.cost)}, {counted(s.visits, 'visit')}" for s in stops],
        "hovertemplate": "%{x}: %{text}",
    }


def trade_off_chart(curve: Sequence[tuple[float, float]], plan: tuple[float, float], measure: str) -> Spec:
    """Points of lost production and unevenness, the latter called `measure`, with the plan's own marked."""
    lost, uneven = (list(values) for values in zip(*curve, strict=True))
    hover = {"hovertemplate": "%{x:,.0f} lost, %{y:,.3~r}<extra></extra>", "cliponaxis": False}
    tried = {"name": "Plans tried", "x": lost, "y": uneven, "mode": "lines+markers", "line": {"color": GREY}}
    own: Spec = {
        "name": "This plan",
        "x": [plan[0]],
        "y": [plan[1]],
        "mode": "markers+text",
        "text": ["This plan"],
    }
    own |= {"textposition": "top right", "marker": {"color": BLUE, "size": 13}}
    layout = base_layout("Lost production", measure, max(*uneven, plan[1]))
    layout["margin"] |= {"t": 24, "r": 56}
    layout["xaxis"] |= {"exponentformat": "none", "separatethousands": True, "nticks": 5}
    return {"data": [tried | hover, own | hover], "layout": layout}


def trend_chart(trend: Trend, planned: datetime.date | None, last_day: datetime.date) -> Spec:
    """The readings, their line up to the limit or the plan's `last_day`, and the day `planned`."""
    dates = [date.isoformat() for date in trend.dates]
    data: list[Spec] = [
        {"name": "Readings", "x": dates, "y": trend.readings, "mode": "markers", "marker": {"color": BLUE}}
    ]
    ends = [*trend.dates, *filter(None, [planned])] or [last_day]
    if trend.dates and trend.fitted is not None and trend.per_day is not None:
        first, last = trend.dates[0], max(*ends, min(trend.reaches or ends[-1], last_day))
        values = [trend.fitted, trend.fitted + trend.per_day * (last - first).days]
        line = {"mode": "lines", "line": {"color": GREY, "width": 1.5}, "hoverinfo": "skip"}
        data.append({"name": "Trend", "x": [first.isoformat(), last.isoformat()], "y": values} | line)
        ends.append(last)
    span = [min(ends).isoformat(), max(ends).isoformat()]
    limit = {"mode": "lines", "line": {"color": RED, "dash": "dash"}, "hoverinfo": "skip"}
    data.append({"name": "Limit", "x": span, "y": [trend.limit] * 2} | limit)
    layout = base_layout("", "Reading", max(map(abs, [trend.limit, *trend.readings])))
    layout["xaxis"] |= DATE_AXIS
    layout["yaxis"] |= {"rangemode": "normal", "zeroline": False}
    if planned:
        day, dotted = planned.isoformat(), {"color": INK, "width": 1.5, "dash": "dot"}
        layout["shapes"] = [
            {"type": "line", "x0": day, "x1": day, "yref": "paper", "y0": 0, "y1": 1, "line": dotted}
        ]
    return {"data": data, "layout": layout}
