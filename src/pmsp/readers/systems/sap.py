"""SAP Plant Maintenance: lists of maintenance items, and of their calls."""

import re
from collections import Counter, defaultdict

import msgspec

from pmsp.jobs.rules_in_force import RulesInForce
from pmsp.readers.systems.system import Made, System, name_by_job
from pmsp.readers.tables.columns.contents import is_bare_number
from pmsp.readers.tables.job_cells import JobCells
from pmsp.readers.tables.layout import Row
from pmsp.values import words
from pmsp.values.cells import UnclearError, folded

_FACTORY_CALENDAR = re.compile(r"2|x|.*(fact|fabrik|fabrica|usine).*")
_PLAIN_TIME = re.compile("time|zeit|tiempo|temps|tempo")
_DONE = re.compile(r".*(complet|erledigt|abgeschlossen|skipped|ignoriert|concluid).*")
# Unless a plan is scheduled by key date, SAP counts its cycle in days.
_DAYS_IN = {words.DAY: 1, words.WEEK: 7, words.MONTH: 30, words.YEAR: 365}
_PLAN = (
    "maintenance plan, mntplan, maint plan, warpl, wartungsplan, wartplan, plan de mantenimiento, "
    "plan d'entretien, plano de manutenção"
)
_ITEM = "maintenance item, maintitem, maint item, wapos, wartungsposition"
_CYCLE = "cycle, zyklus, zykl1, cycle length, ciclo"


def _adjust_rows(rows: list[Row], cells: JobCells) -> list[Row]:
    for row in rows:
        # Plans and items are numbered alike, so one number alone could pass for the other.
        row.cells["record_id"] = "/".join(filter(None, map(row.text, ("maintenance_plan", "record_id"))))
    rows = _next_calls(rows, cells) if "call_number" in cells.layout.columns else rows
    for row in rows:
        name_by_job(row, cells)
        if is_bare_number(row.cells.get("interval", "")):
            _settle_cycle(row, cells)
    return rows


def _adjust_jobs(made: Made, cells: JobCells, _: RulesInForce) -> Made:
    """A plan has one start of cycle, so its rows shift as one. Those of one call share their dates."""
    plans = [cells.read_text(row, "maintenance_plan") for row, _job in made]
    sizes = Counter(plans)
    calls: dict[str, dict[tuple[object, ...], int]] = defaultdict(dict)
    tied = []
    for plan, (row, job) in zip(plans, made, strict=True):
        route = job.route
        if plan and sizes[plan] > 1 and not route:
            own = calls[plan]
            call = own.setdefault((job.interval, job.next_due, job.last_done, job.starts_on), len(own))
            route = f"plan {plan}" + f" ({call + 1})" * bool(call)
        tied.append((row, msgspec.structs.replace(job, shift_group=plan, route=route)))
    return tied


def _next_calls(calls: list[Row], cells: JobCells) -> list[Row]:
    """A list of calls has a row for each visit. The first that is not done gives the item's due date."""
    items: dict[tuple[str, ...], list[Row]] = {}
    for row in calls:
        items.setdefault(tuple(map(row.text, ("record_id", "asset", "job", "interval", "craft"))), []).append(
            row
        )
    kept = []
    for own in items.values():
        own.sort(key=lambda row: row.text("call_number").zfill(12))
        waiting = [
            row
            for row in own
            if not cells.read(row, "last_done") and not _DONE.fullmatch(folded(row.text("stage")))
        ]
        chosen = waiting[0] if waiting else own[-1]
        if not waiting:
            chosen.cells.update(
                last_done=chosen.cells.get("next_due") or chosen.cells.get("last_done", ""), next_due=""
            )
        kept.append(chosen)
        for row in own:
            if row is not chosen:
                cells.doubts.note(
                    row, "another call of the same item, which is planned from its first open call"
                )
    return kept


def _settle_cycle(row: Row, cells: JobCells) -> None:
    indicator, unit = (
        folded(row.text("indicator")),
        folded(cells.meant(row.cells.get("interval_unit", ""), "interval_unit")),
    )
    factor, days = cells.read(row, "cycle_factor") or 1.0, _DAYS_IN.get(words.UNITS.get(unit, (0, "")))
    if unit == "fcd" or (days and _FACTORY_CALENDAR.fullmatch(indicator)):
        factor, unit = factor * (days or 1), "working days"
        cells.doubts.note(row, "the plan goes by the factory calendar, so its cycle counts working days")
    elif days and days > 7 and _PLAIN_TIME.fullmatch(indicator):
        factor, unit = factor * days, "days"
        cells.doubts.note(
            row, "the plan goes by time and not by key date, so a month is 30 days and a year 365"
        )
    elif factor == 1:
        return
    try:
        cycle = cells.value("cycle_factor", row.cells["interval"]) * factor
    except UnclearError as error:
        cells.doubts.refuse_cell(row, "interval", row.cells["interval"], error)
        return
    row.cells["job"] = row.text("job") or f"{row.text('interval')} {row.text('interval_unit')}"
    row.cells.update(interval=max(round(cycle), 1) if "days" in unit else round(cycle, 2), interval_unit=unit)


SYSTEM = System(
    key="sap",
    name="SAP",
    signs=(
        (_CYCLE, f"{_PLAN}, {_ITEM}, cycle start, start of cycle, zyklusstart, scheduling indicator, stadt"),
        (_CYCLE, "functional location, functional loc, tplnr, techn platz, technischer platz"),
    ),
    names={
        "interval": _CYCLE,
        "cycle_start": "cycle start, start of cycle, stadt, zyklusstart, start date, startdatum",
        "indicator": "scheduling indicator, sched indicator, scheduling ind, stich, terminierungskennzeichen",
        "cycle_factor": "cycle modification factor, modification factor, sfakt, streckungsfaktor",
        "call_number": "call number, call no, mntplan call no, abnum, abrufnummer",
        "stage": "scheduling status, scheduling type status, call status, terminierungsstatus",
        "crew": "number, anzzl, no of capacities",
        "maintenance_plan": _PLAN,
        "record_id": _ITEM,
    },
    fits={"crew": is_bare_number},
    passed_over="call date, call horizon, abrufdatum, eröffnungshorizont, scheduling period, "
    "cycle text, planning plant, planner group, order type, maintenance activity type, maintactivtype",
    adjust_rows=_adjust_rows,
    adjust_jobs=_adjust_jobs,
)
