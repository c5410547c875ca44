"""A plan for the terminal: a job list's verdict and figures, and the search's own."""

from collections.abc import Sequence
from typing import TextIO

import numpy as np

from pmsp import JobList, Overload, Plan, ResourceLoad, Summary, summarise
from pmsp.base.wording import figure, shortened

_CHART_WIDTH = 60
_OVERLOADS_SHOWN = 20


def print_plan(plan: Plan, stream: TextIO, *, read: Sequence[str] = (), verbose: bool = False) -> None:
    """For a job list, the verdict first. `read` has lines to follow those on what the list holds."""
    if not isinstance(plan.source, JobList):
        print(*_search_lines(plan, stream), sep="\n", file=stream)
        return
    crafts = [resource for resource in plan.schedule.resources if resource.unit != "cost"]
    before, after = (
        np.sum([getattr(c, when) for c in crafts], axis=0).tolist() for when in ("before", "after")
    )
    total = ResourceLoad(f"By {plan.schedule.period}", "hours", 0, before, after, [])
    chart = ["", *_search_lines(plan, stream)] if verbose else _charts([total], stream)
    print_summary(summarise(plan), stream, [*chart, "", *plan.source.describe(), *read])


def print_summary(summary: Summary, stream: TextIO, more: Sequence[str] = ()) -> None:
    """The verdict, what needs a decision, the figures, the lines of `more`, and the notes."""
    lines = [summary.verdict, *(f"  {problem}" for problem in summary.problems)]
    if summary.decisions:
        lines += ["", "To decide:", *(f"  {decision}" for decision in summary.decisions)]
    lines += [*[""] * bool(summary.figures), *summary.figures, *more]
    print(*lines, *(f"Note: {note}" for note in summary.notes), sep="\n", file=stream)


def _search_lines(plan: Plan, stream: TextIO) -> list[str]:
    """Each resource before and after, the objective, the method, what the plan breaks and what is proven."""
    before_is, resources = plan.loads()
    lines = [
        f"Before ({before_is}) and after:",
        _table(resources, stream),
        "",
        *_charts(resources, stream),
        "",
    ]
    stopped = ", stopped early" if plan.interrupted else ""
    verdict = "proven optimal" if plan.optimal else "feasible" if plan.feasible else "NOT FEASIBLE"
    lines.append(f"Objective ({plan.minimised}) {plan.objective:,.10g}: {verdict}.")
    lines.append(f"Method {plan.method}, seed {plan.seed}, {plan.seconds:.2f} s{stopped}.")
    # The notes sum up a crew's days.
    lines += overload_lines([overload for overload in plan.overloads if overload.date is None])
    lines += [broken.message for broken in plan.broken_rules[:_OVERLOADS_SHOWN]]
    if (others := len(plan.broken_rules) - _OVERLOADS_SHOWN) > 0:
        lines.append(f"... and {others:,} more, all listed in the plan file")
    return [*lines, *plan.notes]


def overload_lines(overloads: Sequence[Overload], shown: int | None = _OVERLOADS_SHOWN) -> list[str]:
    """A heading and a line for each of the first `shown` overloads; nothing if there is none."""
    lines = [
        f"  {o.resource}, {o.date or f'period {o.period}'}: {figure(o.amount)} over "
        f"(load {figure(o.load)}, capacity {figure(o.capacity)})"
        for o in overloads[:shown]
    ]
    if len(lines) < len(overloads):
        lines.append(f"  ... and {len(overloads) - len(lines):,} more, all listed in the plan file")
    return ["Over capacity:", *lines] if lines else []


def _table(resources: Sequence[ResourceLoad], stream: TextIO) -> str:
    from rich import box
    from rich.console import Console
    from rich.table import Table

    table = Table("resource", "", box=box.SIMPLE_HEAD, pad_edge=False, show_edge=False)
    for heading in ("variance", "peak", "spread (sd)", "range"):
        table.add_column(heading, justify="right", overflow="fold")
    for resource in resources:
        for name, when, load in ((resource.name, "before", resource.before), ("", "after", resource.after)):
            table.add_row(name, when, *(figure(float(f(load))) for f in (np.var, np.max, np.std, np.ptp)))
    console = Console(file=stream, markup=False, highlight=False, emoji=False)
    with console.capture() as captured:
        console.print(table)
    return captured.get().rstrip()


def _charts(resources: Sequence[ResourceLoad], stream: TextIO) -> list[str]:
    """Each column shows the highest load among its periods; before and after share a scale."""
    lines, bars = [], "▁▂▃▄▅▆▇█" if (stream.encoding or "utf").lower().startswith("utf") else "_.-:=+*#"
    width = min(16, max(len(resource.name) for resource in resources))
    for resource in resources:
        top = max(*resource.before, *resource.after) or 1.0
        for name, when, load in ((resource.name, "before", resource.before), ("", "after", resource.after)):
            columns = np.array_split(np.array(load), min(len(load), _CHART_WIDTH))
            chart = "".join(bars[round((len(bars) - 1) * column.max() / top)] for column in columns)
            lines.append(f"{shortened(name, width):<{width}} {when:<6} {chart}")
    return lines
