"""Before and after, for the terminal."""

from collections.abc import Sequence
from typing import TextIO

import numpy as np
from rich import box
from rich.console import Console
from rich.table import Table

from pmsp import JobList, Overload, Plan, ResourceLoad, key_figures
from pmsp.base.wording import counted, figure, percent, shortened

_CHART_WIDTH = 60
_OVERLOADS_SHOWN = 20


def print_summary(plan: Plan, stream: TextIO) -> None:
    """The loads before and after, the verdict, what the plan breaks, and a job list's notes."""
    before_is, resources = plan.loads()
    console = Console(file=stream, markup=False, highlight=False, emoji=False)
    lines = [*_charts(resources, "▁▂▃▄▅▆▇█" if console.encoding.startswith("utf") else "_.-:=+*#"), ""]
    stopped = ", stopped early" if plan.interrupted else ""
    verdict = "proven optimal" if plan.optimal else "feasible" if plan.feasible else "NOT FEASIBLE"
    lines.append(f"Objective ({plan.minimised}) {plan.objective:,.10g}: {verdict}.")
    lines.append(f"Method {plan.method}, seed {plan.seed}, {plan.seconds:.2f} s{stopped}.")
    # The notes sum up a crew's days.
    lines += overload_lines([overload for overload in plan.overloads if overload.date is None])
    lines += [broken.message for broken in plan.broken_rules[:_OVERLOADS_SHOWN]]
    if len(plan.broken_rules) > _OVERLOADS_SHOWN:
        lines.append(
            f"... and {len(plan.broken_rules) - _OVERLOADS_SHOWN:,} more, all listed in the plan file"
        )
    lines += plan.notes
    if isinstance(plan.source, JobList):
        lines += _job_list_lines(plan)
    with console.capture() as table:
        console.print(_table(resources))
    print(f"Before ({before_is}) and after:", table.get().rstrip(), "", *lines, sep="\n", file=stream)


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


def _job_list_lines(plan: Plan) -> list[str]:
    schedule, figures = plan.schedule, key_figures(plan)
    before, after = figures.total.before, figures.total.after
    lines = [""]
    if after.people is not None:
        counted_crafts = (craft for craft in figures.crafts if craft.after.people is not None)
        crafts = [f"{craft.name} {craft.before.people} -> {craft.after.people}" for craft in counted_crafts]
        by_craft = f" ({', '.join(crafts)})" if len(figures.crafts) > 1 else ""
        lines.append(
            f"People needed: {before.people} -> {after.people}{by_craft}, at {figures.people_assume}."
        )
        if (most := after.people_on_peak_day) and most > after.people:
            lines.append(f"On each craft's busiest day, they come to {most}.")
    unit = "h" if figures.total.unit == "hours" else figures.total.unit
    peaks = {
        schedule.period: (before.peak_period, after.peak_period),
        "day": (before.peak_day, after.peak_day),
    }
    lines.append(
        " ".join(
            f"Busiest {name}: {figure(old or 0)} -> {figure(new or 0)} {unit}."
            for name, (old, new) in peaks.items()
        )
    )
    if figures.lost_production_before is not None and figures.lost_production_after is not None:
        lines.append(
            f"Lost production: {figure(figures.lost_production_before)} -> "
            f"{figure(figures.lost_production_after)}."
        )
    if (early := schedule.early_work) and early.hours:
        cost = f" and {figure(early.cost)} of cost" if early.cost else ""
        lines.append(
            f"Early work throws away {figure(early.hours)} h{cost} a year ({percent(early.share)} of the "
            "hours); "
            f"the most is {counted(early.most_days, 'day')}, on {early.most_early}."
        )
    moved = (
        f"{figures.visits_moved or 0:,} visits moved"
        if schedule.single_visits or schedule.visit_changes is not None
        else f"{len(schedule.changes):,} new due dates"
    )
    lines.append(f"{len(schedule.work_orders):,} work orders; {moved}.")
    return [*lines, *(f"Note: {warning}" for warning in schedule.warnings)]


def _table(resources: Sequence[ResourceLoad]) -> Table:
    table = Table("resource", "", box=box.SIMPLE_HEAD, pad_edge=False, show_edge=False)
    for heading in ("variance", "peak", "spread (sd)", "range"):
        table.add_column(heading, justify="right", overflow="fold")
    for resource in resources:
        for name, when, load in ((resource.name, "before", resource.before), ("", "after", resource.after)):
            table.add_row(name, when, *(figure(float(f(load))) for f in (np.var, np.max, np.std, np.ptp)))
    return table


def _charts(resources: Sequence[ResourceLoad], bars: str) -> list[str]:
    """Each column shows the highest load among its periods; before and after share a scale."""
    lines = []
    width = min(16, max(len(resource.name) for resource in resources))
    for resource in resources:
        top = max(*resource.before, *resource.after) or 1.0
        for name, when, load in ((resource.name, "before", resource.before), ("", "after", resource.after)):
            columns = np.array_split(np.array(load), min(len(load), _CHART_WIDTH))
            chart = "".join(bars[round((len(bars) - 1) * column.max() / top)] for column in columns)
            lines.append(f"{shortened(name, width):<{width}} {when:<6} {chart}")
    return lines
