"""A plan's display in a notebook: static HTML, so that it survives saving and sharing."""

from collections.abc import Sequence
from html import escape

from pmsp.base.wording import amount
from pmsp.results.schedule import ResourceLoad, Schedule
from pmsp.results.views import loads
from pmsp.results.views.charts import BLUE, GREY
from pmsp.results.views.headline import headline
from pmsp.results.views.judged import Judged

_LEFT = ' style="text-align:left"'
_MOST_ROWS = 12


def summary_html(schedule: Schedule, plan: Judged, notes: Sequence[str]) -> str:
    """The headline figures, a small chart for each craft, and the first notes."""
    top = headline(plan)
    figures = [[_text(text) for text in (c.label, c.before, c.value, c.detail)] for c in top.cards]
    resources = loads.with_total(schedule.resources)
    peaks = [
        [_text(r.name), amount(max(r.before), r.unit), amount(max(r.after), r.unit), _sparkline(r)]
        for r in resources[:_MOST_ROWS]
    ]
    remarks = [*top.alarms, *notes, *schedule.warnings]
    if len(remarks) > _MOST_ROWS:
        remarks[_MOST_ROWS:] = [f"... and {len(remarks) - _MOST_ROWS:,} more, all in the report"]
    more = f"<p>... and {len(resources) - _MOST_ROWS} more</p>" if len(resources) > _MOST_ROWS else ""
    return (
        f"<div><p><strong>{_text(top.title)}</strong>: {top.scope}. {top.verdict}</p>"
        + _table(["", f"Before ({_text(schedule.before_is)})", "After", ""], figures)
        + _table(["", "Peak before", "Peak after", "Load: before (line) and after (filled)"], peaks)
        + f"{more}<ul>{''.join(f'<li>{_text(remark)}</li>' for remark in remarks)}</ul></div>"
    )


def _text(text: str) -> str:
    """Notebooks read TeX between two dollar signs, unless an element stands between them."""
    return escape(text).replace("$", "<span>$</span>")


def _table(headings: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    head = "".join(f"<th{_LEFT}>{heading}</th>" for heading in headings)
    body = "".join(f"<tr>{''.join(f'<td{_LEFT}>{cell}</td>' for cell in row)}</tr>" for row in rows)
    return f"<table><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>"


def _sparkline(resource: ResourceLoad) -> str:
    top, periods = max(*resource.before, *resource.after) or 1.0, len(resource.after)

    def steps(load: Sequence[float]) -> str:
        return "M0 100" + "".join(f"V{100 - 98 * value / top:.0f}h1" for value in load) + "V100"

    return (
        f'<svg width="320" height="44" viewBox="0 0 {periods} 100" preserveAspectRatio="none">'
        f'<path d="{steps(resource.after)}" fill="{BLUE}"/>'
        f'<path d="{steps(resource.before)}" fill="none" stroke="{GREY}" vector-effect="non-scaling-stroke"/>'
        "</svg>"
    )
