"""Fills a template into a page that carries its own styles and scripts."""

from functools import cache
from importlib import resources

import jinja2
from markupsafe import Markup

from pmsp.base import wording
from pmsp.results.views.charts import Spec
from pmsp.results.views.wording import days_named, title_of, weekday


def render_page(template: str, **context: object) -> str:
    """The page as HTML. In a template, `chart(spec)` embeds a Plotly chart and gives its number."""
    charts: list[Spec] = []

    def chart(spec: Spec) -> int:
        charts.append(spec)
        return len(charts) - 1

    return _environment().get_template(template).render(context, chart=chart, charts=charts)


@cache
def _environment() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader(__package__),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":")}
    numbers = (wording.amount, wording.counted, wording.figure, wording.percent)
    for function in (
        *numbers,
        wording.day,
        wording.moment,
        wording.hours_and_minutes,
        days_named,
        title_of,
        weekday,
    ):
        environment.filters[function.__name__] = function
    environment.globals |= {"static": _static, "plotly": _plotly}
    return environment


def _static(name: str) -> Markup:
    return Markup((resources.files(__package__) / "static" / name).read_text(encoding="utf-8"))


def _plotly() -> Markup:
    from plotly.offline import get_plotlyjs

    return Markup(get_plotlyjs())
