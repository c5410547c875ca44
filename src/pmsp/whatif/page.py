"""The answers as one HTML file that opens offline."""

from collections.abc import Mapping

from pmsp.base.wording import figure, shortened
from pmsp.results.plan import Plan
from pmsp.results.views import charts
from pmsp.results.views.headline import scope_of
from pmsp.results.views.order_table import orders_of
from pmsp.whatif import QUESTIONS
from pmsp.whatif.answer import Answer
from pmsp.writers.report.pages import render_page

_PLAIN = {"color": charts.BLUE}
_HATCHED = {
    "color": "#b9c0ca",
    "line": {"color": charts.GREY, "width": 1},
    "pattern": {"shape": "/", "size": 6},
}


def render_answers(given: Plan, answers: Mapping[str, Answer]) -> str:
    """A table and a chart for each answer. `given` is the source's own plan."""
    return render_page(
        "whatif.html",
        schedule=given.schedule,
        scope=scope_of(orders_of(given)),
        answers={QUESTIONS[question]: answer for question, answer in answers.items()},
        chart_of=_chart,
    )


def _chart(answer: Answer) -> charts.Spec:
    """Bars lie on their side, so that long labels fit on a phone."""
    places = list(range(len(answer.rows)))
    columns = {name: answer.bar_lengths(name) for name in answer.charted}
    styles = [_HATCHED, _PLAIN][-len(columns) :]
    data = [
        {"type": "bar", "orientation": "h", "name": name, "x": values, "y": places, "marker": style}
        | {"text": [figure(value) for value in answer.column(name)], "textposition": "outside"}
        | {"hoverinfo": "skip", "cliponaxis": False, "constraintext": "none"}
        for (name, values), style in zip(columns.items(), styles, strict=True)
    ]
    labels = [shortened(label, 24) for label in answer.labels]
    layout = charts.base_layout(answer.axis, "", 0)
    layout["margin"] |= {"l": 14 + 7 * max(map(len, labels)), "r": 36}
    layout["xaxis"] |= {"showticklabels": False, "ticks": "", "rangemode": "tozero"}
    layout["yaxis"] = {
        "tickvals": places,
        "ticktext": [f"{charts.literal(label)} " for label in labels],
        "autorange": "reversed",
        "showgrid": False,
        "zeroline": False,
    }
    return {"data": data, "layout": layout}
