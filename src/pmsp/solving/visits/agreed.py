"""The second stage of a later plan, in which agreed days stay."""

from dataclasses import replace

import numpy as np

from pmsp.jobs.planning import Planning
from pmsp.jobs.series.shifts import Option
from pmsp.jobs.visits.placed import Placed
from pmsp.jobs.visits.visit_model import keeping_agreed
from pmsp.model.problem import Ints
from pmsp.model.visits import VisitModel
from pmsp.results.plan import Plan
from pmsp.solving.visits.visit_search import Aims, VisitSearch
from pmsp.solving.watch import Watch

# Of the time that is left, where a further search may follow.
_SHARE = 0.5


def keep_agreed(start: Placed, model: VisitModel, aims: Aims, before: Plan, watch: Watch) -> tuple[Ints, int]:
    """The entries' days, and the sweeps that they took.

    New visits, and the jobs to which something has happened, are placed around the rest. Only if that breaks
    a limit do others move, as few as can be found. Then `aims.most_moved` groups may move for a gain.
    """
    table, planning = start.table, start.table.planning
    agreed, homes = (table.agreed > 0) & table.moves_alone, model.home + planning.workdays.start
    sweeps = 0

    def search(own: VisitModel, days: Ints, aims: Aims, *, is_last: bool) -> tuple[Ints, tuple[float, float]]:
        nonlocal sweeps
        engine, left = VisitSearch(own, planning, watch), watch.remaining
        seconds = left if left is None or is_last else _SHARE * left
        days = engine.run(days, aims, seconds=seconds, sweeps=engine.usual_sweeps(), progress=(0, 1))
        sweeps += engine.sweeps
        return days, engine.faults(days)

    def keeping(days: Ints) -> VisitModel:
        is_upset = np.isin(model.group, model.group[agreed & (~table.stays | (days != homes))])
        return keeping_agreed(model, table, agreed & ~is_upset)

    level, gains = replace(aims, most_moved=None), aims.most_moved or 0
    days, faults = search(keeping(start.days), start.days, level, is_last=not (gains or planning.has_limits))
    if any(faults):
        free = keeping_agreed(model, table, np.zeros_like(agreed))
        fitted, left = search(free, days, replace(level, only_fits=True), is_last=False)
        # An overload that the plan before had as well is no reason to move, unless that ends it.
        is_worse = (
            Placed(table, days).score("variance").rank[0]
            > sum(over.amount for over in before.overloads) + 1e-6
        )
        if left < faults and (not any(left) or is_worse or not before.overloads):
            days, _ = search(keeping(fitted), fitted, level, is_last=not gains)
    if (gains := gains - len(np.unique(model.group[(table.agreed > 0) & (days != homes)]))) > 0:
        settled = replace(model, home=days - planning.workdays.start)
        days, _ = search(settled, days, replace(aims, is_replan=True, most_moved=gains), is_last=True)
    return days, sweeps


def nearest_series(planning: Planning) -> dict[int, tuple[int, Option]]:
    """For each group that the plan before knew, the option to start from, and its nearest dates."""
    history, found = planning.history, {}
    assert history is not None
    firsts = {row: visits[0].turn for row, own in history.planned.items() if (visits := own.open)}
    for number, group in enumerate(planning.grouping.groups):
        if known := [(place, firsts[row]) for place, row in enumerate(group.rows) if row in firsts]:
            allowed = enumerate(group.options[: len(group.options) - group.must_move])
            offered = ((n, each) for n, own in allowed for each in (own, *group.same_periods.get(own, ())))
            found[number] = min(
                offered, key=lambda pair: sum(abs(pair[1][n].first - day) for n, day in known)
            )
    return found
