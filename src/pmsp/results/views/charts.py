"""Plotly charts of load, as plain data: the report embeds them, and `plot()` wraps them."""

import html
from collections.abc import Sequence
from datetime import date, datetime, time
from typing import TYPE_CHECKING, Any, NamedTuple

from pmsp.base.wording import figure
from pmsp.results.schedule import ResourceLoad, Schedule
from pmsp.results.views import loads
from pmsp.results.views.wording import title_of

if TYPE_CHECKING:
    from plotly.graph_objects import Figure

Spec = dict[str, Any]

BLUE, GREY, RED, INK, RULE = "#2b6cb0", "#6b7480", "#b42318", "#1b2430", "#e6e9ee"
# Past this, bars are thinner than a pixel and slow to draw.
_MOST_BARS = 400
_DWARFING = 2.5
_SILENT: Spec = {"hoverinfo": "skip", "hovertemplate": None}
DATE_AXIS = {"type": "date", "hoverformat": "%a %-d %b %Y"}


class Steps(NamedTuple):
    """What a chart's bars stand for: a `noun`, their first days if any, and for days which are worked."""

    noun: str
    starts: Sequence[date]
    working: Sequence[bool] = ()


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


def load_chart(steps: Steps, resource: ResourceLoad) -> Spec:
    """Before, after and capacity differ in form as well as in colour."""
    periods = len(resource.after)
    after = _trace(steps, "After", resource.after, type="bar", marker={"color": BLUE, "line": {"width": 0}})
    if periods > _MOST_BARS:
        after = _step_line(steps, "After", resource.after, BLUE, "solid", 1) | {"fill": "tozeroy"}
    shading = {"fill": "tozeroy", "fillcolor": "rgba(107,116,128,0.16)"}
    lines = [_step_line(steps, "Before", resource.before, GREY, "solid", 1.25) | shading]
    if loads.limited(resource):
        lines.append(_capacity_line(steps, resource))
    data = [after, *lines, *(end for line in lines for end in _ends(steps, line))]
    if over := loads.excess(resource, resource.after).nonzero()[0].tolist():
        marker = {"symbol": "triangle-up", "size": 10, "color": RED}
        flags = _trace(
            steps, "Over capacity", [resource.after[t] for t in over], mode="markers", marker=marker
        )
        data.append(flags | _SILENT | {"x": [after["x"][t] for t in over]})

    x_title = "" if steps.starts else steps.noun.capitalize()
    y_title = f"{resource.unit.capitalize()} per {steps.noun}"
    layout = base_layout(x_title, y_title, max(*resource.before, _plan_top(resource)))
    if steps.starts:
        layout["xaxis"] |= DATE_AXIS
    elif periods <= 12:
        layout["xaxis"]["dtick"] = 1
    return {"data": data, "layout": layout | {"hovermode": "x unified", "bargap": 0.15 * (periods < 200)}}


def _trace(steps: Steps, name: str, y: Sequence[float | None], **style: object) -> Spec:
    x = [start.isoformat() for start in steps.starts] or [*range(1, len(y) + 1)]
    return {"type": "scatter", "name": name, "x": x, "y": y, "hovertemplate": "%{y:,.2~f}"} | style


def _step_line(
    steps: Steps, name: str, y: Sequence[float | None], color: str, dash: str, width: float
) -> Spec:
    line = {"shape": "hvh", "color": color, "dash": dash, "width": width}
    return _trace(steps, name, y, mode="lines", line=line)


def _capacity_line(steps: Steps, resource: ResourceLoad) -> Spec:
    """It passes over closed days, since a drop for every weekend would hide the absences."""
    if not steps.working:
        return _step_line(steps, "Capacity", resource.capacity, RED, "dash", 2)
    limits = [
        limit if is_open else None for limit, is_open in zip(resource.capacity, steps.working, strict=True)
    ]
    return _step_line(steps, "Capacity", limits, RED, "dash", 1.5) | {"connectgaps": True}


def _ends(steps: Steps, line: Spec) -> list[Spec]:
    """A step line runs from the middle of the first bar to the middle of the last; these complete it."""
    x, y = line["x"], line["y"]
    if len(x) < 2:
        return []
    edges: list[object] = [0.5, len(x) + 0.5]
    if steps.starts:
        first, last = (datetime.combine(start, time()) for start in (steps.starts[0], steps.starts[-1]))
        half = (last - first) / (len(x) - 1) / 2
        edges = [edge.isoformat(" ", "minutes") for edge in (first - half, last + half)]
    silent = _SILENT | {"name": "", "legendgroup": line["name"]}
    return [
        line | silent | {"x": [edge, x[end]], "y": [y[end]] * 2}
        for end, edge in zip((0, -1), edges, strict=True)
    ]


def _plan_top(resource: ResourceLoad) -> float:
    return max(*resource.after, *(limit or 0 for limit in resource.capacity))


def fitted_load_chart(steps: Steps, resource: ResourceLoad, *, shared_up_to: float = 0) -> Spec:
    """The plan on a scale of its own, under a strip that sets it against the load before.

    The two share one scale only if the old peak and the capacity are at most `shared_up_to` times its peak.
    """
    chart, old_peak = load_chart(steps, resource), max(resource.before)
    if max(old_peak, _plan_top(resource)) <= shared_up_to * max(resource.after):
        return chart
    for trace in chart["data"]:
        if "Before" in (trace["name"], trace.get("legendgroup")):
            trace["yaxis"] = "y2"
    after = _step_line(steps, "", resource.after, BLUE, "solid", 0) | _SILENT
    after |= {"yaxis": "y2", "fill": "tozeroy", "fillcolor": "rgba(43,108,176,0.45)"}
    chart["data"] += [after, *_ends(steps, after)]
    layout, top = chart["layout"], max(old_peak, *resource.after) or 1
    ticks = {"tickvals": [old_peak], "ticktext": [figure(old_peak)], "tickfont": {"color": GREY}}
    layout["yaxis2"] = {
        "domain": [0.76, 1],
        "range": [0, 1.05 * top],
        "gridcolor": RULE,
        "fixedrange": True,
    } | ticks
    layout["yaxis"]["domain"] = [0, 0.7]
    limits, peak = list(filter(None, resource.capacity)), max(resource.after)
    if limits and min(limits) > _DWARFING * peak > 0:
        # A limit so far off would flatten the bars, as the old peak did.
        layout["yaxis"]["range"] = [0, 1.35 * peak]
        span = " to ".join(dict.fromkeys(map(figure, (min(limits), max(limits)))))
        place = {"x": 1, "xref": "paper", "xanchor": "right", "y": 0.7, "yref": "paper", "yanchor": "top"}
        layout["annotations"] = [
            place | {"text": f"↑ Available: {span}", "showarrow": False, "font": {"color": RED}}
        ]
    return chart


def load_figure(schedule: Schedule) -> "Figure":
    """A chart for all crafts together and for each resource, one under the other."""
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
        chart = load_chart(Steps(schedule.period, schedule.period_starts), resource)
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
