"""A job list's plan with all its figures, worked out from its days alone."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pmsp.jobs.history.saving import save
from pmsp.jobs.job_list import JobList
from pmsp.jobs.rules import Rules
from pmsp.jobs.side_tables import Pin
from pmsp.jobs.visits.placed import Placed
from pmsp.model.problem import Objective
from pmsp.results.broken_rules import broken_between_jobs
from pmsp.results.cautions import cautions
from pmsp.results.from_job_list import job_list_schedule
from pmsp.results.job_dates import dates_of
from pmsp.results.schedule import BrokenRule
from pmsp.results.visit_faults import as_date, visit_faults

# A day that breaks one of these is not kept by the next plan for having been agreed.
_OF_TOLERANCE = {"tolerance", "gap", "visits", "lock", "series"}


def judged(
    job_list: JobList,
    placed: Placed,
    minimised: Objective,
    broken: Sequence[BrokenRule] = (),
    ids: Mapping[int, Sequence[str]] | None = None,
) -> dict[str, Any]:
    """The arguments of `Plan` that follow from these days. `broken` and the rows' `ids` are given."""
    table, result, faults = placed.table, placed.score(minimised), visit_faults(placed)
    is_valid = np.ones(len(table.row), np.bool_)
    is_valid[[entry for entry, fault in faults.broken if fault.rule in _OF_TOLERANCE]] = False
    if astray := {(fault.asset, fault.job) for fault in broken}:
        is_valid &= np.array([(job.asset, job.name) not in astray for job in table.planning.jobs])[table.row]
    saving = save(placed, is_valid, ids or {})
    broken = (*broken, *(fault for _, fault in faults.broken), *broken_between_jobs(placed))
    warnings = cautions(placed, faults.waived, len(job_list.jobs))
    return {
        "objective": result.objective,
        "feasible": result.feasible and not broken,
        "minimised": minimised,
        "overloads": result.overloads,
        "broken_rules": tuple(dict.fromkeys(broken)),
        "dates": dates_of(placed, saving.ids),
        "rules": _with_named_pins(job_list.rules, placed, saving.ids),
        "source": job_list,
        "_saved_schedule": job_list_schedule(job_list, placed, saving, warnings),
        "_visits": saving.visits,
    }


def _with_named_pins(rules: Rules, placed: Placed, ids: NDArray[np.object_]) -> Rules:
    """The rules, in which each pin that still holds a visit has that visit's id, name and number."""
    if not rules.pins:
        return rules
    table, planning = placed.table, placed.table.planning
    days = {pin.date for pin in rules.pins}
    pins = [pin for pin in rules.pins if pin.date.toordinal() >= planning.workdays.stop]
    for entry in np.flatnonzero(table.is_pinned).tolist():
        row, day = int(table.row[entry]), as_date(table.pins[table.row[entry]][table.place[entry]])
        number = int(np.searchsorted(table.entries_of(row), entry)) + 1
        pins += [Pin(*planning.names.keys[row], number, day, ids[entry])] * (day in days)
    return replace(rules, pins=tuple(dict.fromkeys(pins)))
