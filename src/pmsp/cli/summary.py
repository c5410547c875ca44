"""Before and after, for the terminal."""

from collections.abc import Sequence
from typing import TextIO

import numpy as np
from rich import box
from rich.console import Console
from rich.table import Table

from pmsp.base.wording import figure
from pmsp.model.scoring import Overload
from pmsp.plants.plant import Plant
from pmsp.results.from_plant import describe_before, resource_loads
from pmsp.results.plan import Plan
from pmsp.results.schedule import ResourceLoad
from pmsp.results.sources import model_of

_CHART_WIDTH = 60
_OVERLOADS_SHOWN = 20


def print_summary(plan: Plan, stream: TextIO) -> None:
    if isinstance(plan.source, Plant):
        # A large plant's work orders take long to list, and are not needed here.
        model = model_of(plan.source)
        resources = resource_loads(model, model.loads(model.options_of(plan.starts)))
        before_is = describe_before(model)
    else:
        resources, before_is = plan.schedule.resources, plan.schedule.before_is
    console = Console(file=stream, markup=False, highlight=False, emoji=False)
    lines = [*_charts(resources, "▁▂▃▄▅▆▇█" if console.encoding.startswith("utf") else "_.-:=+*#"), ""]
    stopped = ", stopped early" if plan.interrupted else ""
    verdict = "proven optimal" if plan.optimal else "feasible" if plan.feasible else "NOT FEASIBLE"
    lines.append(f"Objective ({plan.minimised}) {plan.objective:,.10g}: {verdict}.")
    lines.append(f"Method {plan.method}, seed {plan.seed}, {plan.seconds:.2f} s{stopped}.")
    lines += [*overload_lines(plan.overloads), *plan.notes]
    with console.capture() as table:
        console.print(_table(resources))
    print(f"Before ({before_is}) and after:", table.get().rstrip(), "", *lines, sep="\n", file=stream)


def overload_lines(overloads: Sequence[Overload], shown: int | None = _OVERLOADS_SHOWN) -> list[str]:
    lines = [
        f"  {o.resource}, period {o.period}: {figure(o.amount)} over "
        f"(load {figure(o.load)}, capacity {figure(o.capacity)})"
        for o in overloads[:shown]
    ]
    if len(lines) < len(overloads):
        lines.append(f"  ... and {len(overloads) - len(lines):,} more, all listed in the plan file")
    return ["Over capacity:", *lines] if lines else []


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
            lines.append(f"{name:<{width}.{width}} {when:<6} {chart}")
    return lines
