"""Fills a template into a page that carries its own styles and scripts."""

from importlib import resources

import jinja2
from markupsafe import Markup
from plotly.offline import get_plotlyjs

from pmsp.base import wording
from pmsp.results.views.wording import title_of


def render_page(template: str, **context: object) -> str:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader(__package__),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":")}
    for function in (wording.amount, wording.counted, wording.figure, wording.percent, title_of):
        environment.filters[function.__name__] = function
    return environment.get_template(template).render(context, static=_static, plotly=Markup(get_plotlyjs()))


def _static(name: str) -> Markup:
    return Markup((resources.files(__package__) / "static" / name).read_text(encoding="utf-8"))
