"""Plotly charts of load, as plain data: the report embeds them, and `plot()` wraps them."""

import html
from collections.abc import Sequence
from datetime import datetime, time
from typing import TYPE_CHECKING, Any

from pmsp.base.wording import amount, figure
from pmsp.results.schedule import ResourceLoad, Schedule
from pmsp.results.views import loads
from pmsp.results.views.wording import title_of

if TYPE_CHECKING:
    from plotly.graph_objects import Figure

Spec = dict[str, Any]

BLUE, GREY, RED, INK, RULE = "#2b6cb0", "#6b7480", "#b42318", "#1b2430", "#e6e9ee"
# Past this, bars are thinner than a pixel and slow to draw.
_MOST_BARS = 400
_DWARFING = 7


def literal(text: str) -> str:
    """Plotly reads tags in its labels, and TeX between dollar signs in a notebook."""
    return html.escape(text, quote=False).replace("$", "&#36;").replace("%{", "&#37;{")


def base_layout(x_title: str, y_title: str, highest: float) -> Spec:
    """Margins are worked out here: Plotly's own way redraws each chart several times."""
    margin = {"l": 36 + 7 * len(figure(1.2 * highest)), "r": 12, "t": 8, "b": 42 if x_title else 36}
    return {
        "font": {"family": "system-ui, sans-serif", "size": 12, "color": INK},
        "margin": margin,
        "paper_bgcolor": "white",
        "plot_bgcolor": "white",
        "dragmode": False,
        "showlegend": False,
        "xaxis": {"title": {"text": x_title, "standoff": 6}, "showgrid": False, "zeroline": False},
        "yaxis": {
            "title": {"text": y_title, "standoff": 8},
            "gridcolor": RULE,
            "rangemode": "tozero",
            "exponentformat": "none",
            "separatethousands": True,
        },
    }


def load_chart(schedule: Schedule, resource: ResourceLoad) -> Spec:
    """Before, after and capacity differ in form as well as in colour."""
    periods = len(resource.after)
    x: Sequence[object] = [start.isoformat() for start in schedule.period_starts] or [*range(1, periods + 1)]

    def trace(name: str, y: list[Any], **style: object) -> Spec:
        return {"type": "scatter", "name": name, "x": x, "y": y, "hovertemplate": "%{y:,.2~f}"} | style

    def steps(name: str, y: list[Any], color: str, dash: str, width: float) -> Spec:
        return trace(
            name, y, mode="lines", line={"shape": "hvh", "color": color, "dash": dash, "width": width}
        )

    after = trace("After", resource.after, type="bar", marker={"color": BLUE})
    if periods > _MOST_BARS:
        after = steps("After", resource.after, BLUE, "solid", 1) | {"fill": "tozeroy"}
    shading = {"fill": "tozeroy", "fillcolor": "rgba(107,116,128,0.16)"}
    lines = [steps("Before", resource.before, GREY, "solid", 1.25) | shading]
    if any(limit is not None for limit in resource.capacity):
        lines.append(steps("Capacity", resource.capacity, RED, "dash", 2))
    data = [after, *lines, *(end for line in lines for end in _ends(schedule, line))]
    if over := loads.excess(resource, resource.after).nonzero()[0].tolist():
        marker = {"symbol": "triangle-up", "size": 10, "color": RED}
        flags = trace("Over capacity", [resource.after[t] for t in over], mode="markers", marker=marker)
        data.append(flags | {"x": [x[t] for t in over], "hoverinfo": "skip", "hovertemplate": None})

    x_title = "" if schedule.period_starts else schedule.period.capitalize()
    y_title = f"{resource.unit.capitalize()} per {schedule.period}"
    layout = base_layout(x_title, y_title, max(*resource.before, _plan_top(resource)))
    if schedule.period_starts:
        layout["xaxis"] |= {"type": "date", "hoverformat": "%-d %b %Y"}
    elif periods <= 12:
        layout["xaxis"]["dtick"] = 1
    return {"data": data, "layout": layout | {"hovermode": "x unified", "bargap": 0.15}}


def _ends(schedule: Schedule, line: Spec) -> list[Spec]:
    """A step line runs from the middle of the first bar to the middle of the last; these complete it."""
    x, y, starts = line["x"], line["y"], schedule.period_starts
    if len(x) < 2:
        return []
    edges: list[object] = [0.5, len(x) + 0.5]
    if starts:
        first, last = (datetime.combine(start, time()) for start in (starts[0], starts[-1]))
        half = (last - first) / (len(x) - 1) / 2
        edges = [edge.isoformat(" ", "minutes") for edge in (first - half, last + half)]
    silent = {"name": "", "legendgroup": line["name"], "hoverinfo": "skip", "hovertemplate": None}
    return [
        line | silent | {"x": [edge, x[end]], "y": [y[end]] * 2}
        for end, edge in zip((0, -1), edges, strict=True)
    ]


def _plan_top(resource: ResourceLoad) -> float:
    return max(*resource.after, *(limit or 0 for limit in resource.capacity))


def fitted_load_chart(schedule: Schedule, resource: ResourceLoad) -> Spec:
    """Where the old peak would flatten the new plan to a line, it runs off the top, and says so."""
    chart, top, old_peak = load_chart(schedule, resource), _plan_top(resource), max(resource.before)
    if old_peak > _DWARFING * top > 0:
        chart["layout"]["yaxis"]["range"] = [0, 2 * top]
        note = {"text": f"↑ Before reaches {amount(old_peak, resource.unit)}", "showarrow": False}
        above = {"x": 0, "xref": "paper", "xanchor": "left", "y": 1, "yref": "paper", "yanchor": "bottom"}
        chart["layout"]["annotations"] = [note | above]
        chart["layout"]["margin"]["t"] = 22
    return chart


def load_figure(schedule: Schedule) -> "Figure":
    from plotly.subplots import make_subplots

    resources = loads.with_total(schedule.resources)
    plot = make_subplots(
        rows=len(resources),
        shared_xaxes=True,
        vertical_spacing=0.2 / len(resources),
        subplot_titles=[literal(title_of(resource)) for resource in resources],
    )
    in_legend = {""}
    for row, resource in enumerate(resources, 1):
        chart = load_chart(schedule, resource)
        for trace in chart["data"]:
            legend = {"legendgroup": trace["name"], "showlegend": trace["name"] not in in_legend}
            plot.add_trace(legend | trace, row=row, col=1)
            in_legend.add(trace["name"])
        x_axis, y_axis = chart["layout"].pop("xaxis"), chart["layout"].pop("yaxis")
        plot.update_xaxes(x_axis | ({} if row == len(resources) else {"title": None}), row=row)
        plot.update_yaxes(y_axis, row=row)
    sizes = {"height": 100 + 220 * len(resources), "margin": {"t": 70}}
    return plot.update_layout(
        chart["layout"] | sizes, title=literal(schedule.name), showlegend=True, dragmode="zoom"
    )
