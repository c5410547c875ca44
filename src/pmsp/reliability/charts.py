"""The probability plot and the cost curve, as Plotly data."""

import math
from collections.abc import Iterable
from typing import TYPE_CHECKING

from pmsp.base.wording import figure
from pmsp.reliability.advice import IntervalAdvice
from pmsp.results.views.charts import BLUE, GREY, INK, RULE, Spec, base_layout

if TYPE_CHECKING:
    from plotly.graph_objects import Figure

_SHARES = (1e-6, 1e-5, 1e-4, 0.001, 0.003, 0.01, 0.02, 0.05, 0.1, 0.2, 0.4, 0.63, 0.9, 0.99)
_PALE_BLUE = "rgba(43,108,176,0.14)"


def interval_charts(advice: IntervalAdvice) -> "dict[str, Figure]":
    """The Plotly figures "probability" and "cost" of one type. Empty if it has no fit."""
    from plotly.graph_objects import Figure

    return {name: Figure(spec) for name, spec in chart_specs(advice).items()}


def chart_specs(advice: IntervalAdvice) -> dict[str, Spec]:
    """The same as plain data, for a page to embed."""
    return {"probability": _probability_plot(advice), "cost": _cost_curve(advice)} if advice.band else {}


def _on_weibull_paper(shares: Iterable[float]) -> list[float]:
    return [math.log(-math.log1p(-min(max(share, 1e-15), 1 - 1e-15))) for share in shares]


def _line(name: str, x: list[float], y: list[float], **line: object) -> Spec:
    return {
        "type": "scatter",
        "mode": "lines",
        "name": name,
        "x": x,
        "y": y,
        "line": line,
        "hoverinfo": "skip",
    }


def _layout(x_title: str, y_title: str, highest: float) -> Spec:
    layout = base_layout(x_title, y_title, highest)
    layout["margin"]["t"] = 30
    layout["xaxis"] |= {"exponentformat": "none", "separatethousands": True}
    return layout | {"showlegend": True, "legend": {"orientation": "h", "y": 1, "yanchor": "bottom", "x": 0}}


def _probability_plot(advice: IntervalAdvice) -> Spec:
    """On these axes a Weibull distribution is a straight line, whose slope is the shape."""
    assert advice.band
    assert advice.shape
    assert advice.scale
    (low, high), seen = advice.band, _on_weibull_paper(advice.points.values)
    ends = [low.ages[0], low.ages[-1]]
    fitted = [advice.shape * math.log(age / advice.scale) for age in ends]
    band = _line(
        "95% limits", low.ages + high.ages[::-1], _on_weibull_paper(low.values + high.values[::-1]), width=0
    )
    failures = {
        "type": "scatter",
        "mode": "markers",
        "name": "Failures",
        "x": advice.points.ages,
        "y": seen,
        "customdata": advice.points.values,
        "marker": {"color": INK, "size": 6},
        "hovertemplate": "%{customdata:.1%} failed by %{x:,.4~r}<extra></extra>",
    }
    layout = _layout("Age", "Share failed", 1000)
    ticks = [m * 10.0**e for e in range(-15, 16) for m in (1, 2, 5) if ends[0] <= m * 10.0**e <= ends[1]]
    layout["xaxis"] |= {"type": "log", "showgrid": True, "gridcolor": RULE}
    if len(ticks) > 2:
        ticks = ticks[:: 1 if len(ticks) < 9 else 3]
        layout["xaxis"] |= {"tickvals": ticks, "ticktext": [figure(tick) for tick in ticks]}
    layout["yaxis"] |= {
        "tickvals": _on_weibull_paper(_SHARES),
        "ticktext": [f"{100 * share:g}%" for share in _SHARES],
        "range": [seen[0] - 1, min(seen[-1] + 1, 2.4)],
        "zeroline": False,
    }
    band |= {"fill": "toself", "fillcolor": _PALE_BLUE}
    return {"data": [band, _line("Fit", ends, fitted, color=BLUE), failures], "layout": layout}


def _cost_curve(advice: IntervalAdvice) -> Spec:
    assert advice.run_to_failure_rate
    ages, unplanned = advice.curve.ages, advice.run_to_failure_rate
    hover = {"hoverinfo": None, "hovertemplate": "%{y:,.3~r} if replaced at %{x:,.3~r}<extra></extra>"}
    data = [
        _line("Planned", ages, advice.curve.values, color=BLUE) | hover,
        _line("Run to failure", [0, ages[-1]], [unplanned] * 2, color=GREY, dash="dash"),
    ]
    if advice.cost_rate and advice.interval and advice.interval <= ages[-1]:
        marker = {"mode": "markers", "marker": {"color": INK, "size": 10, "symbol": "diamond"}}
        data.append(_line("Cheapest", [advice.interval], [advice.cost_rate]) | marker | hover)
    top = 1.6 * max(unplanned, min(advice.curve.values))
    layout = _layout("Replacement age", "Cost per unit of age", top)
    layout["xaxis"]["range"], layout["yaxis"]["range"] = [0, ages[-1]], [0, top]
    return {"data": data, "layout": layout}
