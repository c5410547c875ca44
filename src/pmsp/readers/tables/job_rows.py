"""From a sheet's rows to jobs. Every row becomes a job, a note or a refusal."""

import math
import re
from collections.abc import Iterator, Mapping
from typing import Any

from pmsp.base import limits
from pmsp.jobs.job import Job
from pmsp.readers.tables.findings import Findings
from pmsp.readers.tables.job_cells import COST_FIELDS, FACTOR_FIELDS, JobCells
from pmsp.readers.tables.job_traits import highest_classes
from pmsp.readers.tables.layout import Layout, is_bare_number
from pmsp.values import words
from pmsp.values.cells import Cell, UnclearError, folded, says_nothing, text_of
from pmsp.values.intervals import Meter

SKIP, BLANK = "skip", "blank"

_NAMES = ("line", "standby_group", "route", "meter", "record_id", "record_version")
_READ_APART = {*_NAMES, "criticality"} | set(
    "asset location job craft interval interval_unit meter_interval hours_unit weekdays usage status".split()
)
_DITTO = ('"', "''", "〃", "ditto", "idem", "dito")
_SWITCHED_OFF = words.RETIRED | words.NO
_LIKE_TOTAL = re.compile("tot|s[uo]m|gesamt|ergeb", re.I)
_RULE = re.compile(r"[-=_+| ]{3,}")


class RowReader:
    def __init__(
        self,
        layout: Layout,
        cells: JobCells,
        place: str,
        problems: Findings,
        notes: Findings,
        metered: set[str],
    ) -> None:
        self._metered, self._critical = metered, highest_classes(layout.values("criticality"))
        self._layout, self._cells, self._place = layout, cells, place
        self._problems, self._notes = problems, notes
        self._titles = {field: layout.title(field) for field in layout.columns}
        self._valued = [field for field in layout.columns if field not in _READ_APART]
        self._asset = self._location = self._crafted = ""
        self._craft: Cell = ""
        self._line = 0
        self._clean = True

    def jobs(self) -> Iterator[tuple[int, Job]]:
        """Each job with the index of its row."""
        layout, header = self._layout, self._layout.sheet.rows[self._layout.header_row]
        merged = layout.sheet.merged_downwards()
        for index, row in enumerate(layout.sheet.rows[layout.first_row :], layout.first_row):
            self._line, self._clean = layout.sheet.line(index), True
            if row == header or not any(cell != "" for cell in row):
                continue
            cells = {field: row[at] if at < len(row) else "" for field, at in layout.columns.items()}
            if merged:
                cells = {field: merged.get((index, at), cells[field]) for field, at in layout.columns.items()}
            cells["interval"] = self._ticked(row) if layout.ticks else self._interval_in(cells)
            if not self._is_job(row, cells):
                continue
            if any(text_of(cell) for cell in row[len(header) :]):
                self._refuse(
                    "has more cells than the header; put quotes around text that holds the separator"
                )
            elif job := self._job(cells):
                yield index, job

    def _ticked(self, row: list[Cell]) -> str:
        """The header above the row's tick. Several ticks, or another mark, make a text that is refused."""
        marks = {
            at: folded(row[at]) for at in self._layout.ticks if at < len(row) and not says_nothing(row[at])
        }
        return " + ".join(
            self._layout.titles[at] + f": {mark}" * (mark not in words.YES)
            for at, mark in marks.items()
            if mark not in words.NO
        )

    def _interval_in(self, cells: Mapping[str, Cell]) -> Cell:
        """Where the interval's own column is blank, a meter reading or a unit such as "Weekly" stands in."""
        own = cells["interval"]
        if meter := self._meter_in(cells):
            return meter if says_nothing(own) or text_of(own) == "0" else own
        unit = cells.get("interval_unit", "")
        return unit if own == "" and folded(unit) in words.ADVERBS else own

    def _meter_in(self, cells: Mapping[str, Cell]) -> str:
        cell = cells.get("meter_interval", "")
        if says_nothing(cell) or text_of(cell) == "0":
            return ""
        return f"{text_of(cell)} {self._layout.header('meter_interval').unit * is_bare_number(cell)}".strip()

    def _is_job(self, row: list[Cell], cells: Mapping[str, Cell]) -> bool:
        interval, asset = text_of(cells["interval"]), text_of(cells["asset"])
        status = text_of(cells.get("status", ""))
        for text in (interval or BLANK, status):
            if folded(self._cells.meant(text)) == SKIP:
                self._asset = asset or self._asset
                self._note(f"left out, as --means asks for '{text}'")
                return False
        if status and folded(status) in _SWITCHED_OFF:
            self._note(
                f"{self._titles['status']} is '{status}', and the job is planned all the same; "
                f'to leave it out: --means "{status}={SKIP}"'
            )
        if (
            interval
            and not _RULE.fullmatch(interval)
            and not (_is_total(interval) or _is_total(asset, whole=True))
        ):
            return True
        texts = [text for cell in row if (text := text_of(cell))]
        if all(_RULE.fullmatch(text) for text in texts):
            return False
        sums_only = not asset and all(is_bare_number(text.strip("$€£ *")) or text == "*" for text in texts)
        if sums_only or any(map(_is_total, texts[: 1 if asset else None])) or _is_total(asset, whole=True):
            if interval and not _is_total(interval) and not is_bare_number(interval):
                return True
            self._note("taken as a totals row, and not as a job")
        elif len(texts) == 1 and not text_of(cells.get("job", "")) and not self._could_be_job(asset):
            self._asset = asset or self._asset
            self._note("taken as a heading or a remark, and not as a job")
        else:
            return True
        return False

    def _could_be_job(self, asset: str) -> bool:
        """In a list of just assets and intervals, an asset on its own has lost its interval."""
        return bool(asset) and len(self._layout.columns) == 2

    def _job(self, cells: Mapping[str, Cell]) -> Job | None:
        asset = self._asset_of(cells)
        given, unit = cells["interval"], cells.get("interval_unit", "")
        if not text_of(given) and self._cells.meant(BLANK) == BLANK:
            self._refuse(
                f"'{self._titles['interval']}' is empty: fill it in, or add "
                f'--means "{BLANK}=1 year" or --means {BLANK}={SKIP}'
            )
            return None
        given = given if text_of(given) else BLANK
        recurrence, by_meter, usage = None, None, cells.get("usage", "")
        try:
            choices = [
                (each, given, unit) for each in self._cells.choices(given, unit, cells.get("weekdays", ""))
            ]
            if (meter := self._meter_in(cells)) and meter != given:
                choices += [(each, meter, "") for each in self._cells.choices(meter, "", "")]
            if folded(asset) in self._metered:
                by_meter = next((each for each, _, _ in choices if isinstance(each, Meter)), None)
                choices = [choice for choice in choices if choice[0] is not by_meter]
            timed = [(self._cells.timed(each, usage), text, word) for each, text, word in choices]
            if timed:
                recurrence, given, unit = min(timed, key=lambda choice: choice[0].length)
        except UnclearError as error:
            self._refuse_cell("interval", given, error, unit)
        values: dict[str, Any] = {}
        for field in self._valued:
            try:
                values[field] = self._cells.value(field, cells[field], cells.get("hours_unit", ""))
            except UnclearError as error:
                self._refuse_cell(field, cells[field], error)
        if not self._clean or (interval := recurrence or by_meter) is None:
            return None
        hours, cost = self._loads(values)
        craft = self._craft_of(cells)
        return Job(
            asset=asset,
            name=text_of(cells.get("job", ""))
            or f"{text_of(given)} {text_of(unit) * (unit != given)}".strip(),
            interval=interval,
            meter_interval=by_meter if recurrence else None,
            hours=hours,
            cost=cost,
            craft="" if says_nothing(craft) else text_of(self._cells.meant(craft)),
            next_due=values.get("next_due"),
            last_done=values.get("last_done"),
            starts_on=values.get("starts_on"),
            locked=bool(values.get("locked")),
            tolerance_early=values.get("tolerance_early") or values.get("tolerance"),
            tolerance_late=values.get("tolerance_late") or values.get("tolerance"),
            active_months=values.get("active_months") or frozenset(),
            needs_shutdown=bool(values.get("shutdown")),
            ends_on=values.get("ends_on"),
            schedule=values.get("schedule"),
            critical=text_of(cells.get("criticality", "")) in self._critical,
            crew=max(values.get("crew") or 1.0, 0.01),
            downtime=values.get("downtime") or 0.0,
            limit=values.get("limit"),
            **{f: text_of(cells[f]) for f in _NAMES if f in cells and not says_nothing(cells[f])},  # type: ignore[arg-type]
        )

    def _asset_of(self, cells: Mapping[str, Cell]) -> str:
        asset, location = text_of(cells["asset"]), text_of(cells.get("location", ""))
        if asset and asset.lower() not in _DITTO:
            self._asset = asset
        elif location and location != self._location and not asset:
            self._asset = location
            self._note(f"no asset, so '{self._titles['location']}' stands for it")
        elif self._asset:
            self._note("no asset, so it is the one above")
        else:
            self._refuse(f"'{self._titles['asset']}' is empty, and no row above has an asset")
        self._location = location or self._location
        return self._asset

    def _craft_of(self, cells: Mapping[str, Cell]) -> Cell:
        """An asset written once for its block often has its craft written once too."""
        craft = cells.get("craft", "")
        if craft == "" and cells["asset"] == "" and self._asset == self._crafted and self._craft != "":
            self._note("no asset and no craft, so the craft is the one above")
            return self._craft
        self._crafted, self._craft = self._asset, craft
        return craft

    def _loads(self, values: Mapping[str, Any]) -> tuple[float, float]:
        crew, *units = (1.0 if values.get(field) is None else values[field] for field in FACTOR_FIELDS)
        work = next((field for field in ("man_hours", "hours") if field in values), None)
        if work and values[work] is None:
            self._note(f"'{self._titles[work]}' is empty, so the job counts no hours")
        hours = (values[work] or 0.0 if work else 0.0) * (crew if work == "hours" else 1) * math.prod(units)
        cost = sum(values.get(field) or 0.0 for field in COST_FIELDS) * math.prod(units)
        if max(hours, cost) > limits.MAGNITUDE:
            self._refuse(f"its hours or cost come to more than {limits.MAGNITUDE:g}")
        return round(hours, 10), round(cost, 10)

    def _refuse_cell(self, field: str, cell: Cell, error: UnclearError, unit: Cell = "") -> None:
        value = text_of(cell)[:80]
        example = error.example or (SKIP if field == "interval" else "")
        fix = f': correct it, or add --means "{value}={example or "..."}"' * ("--" not in str(error))
        self._refuse(f"{self._titles[field]} '{f'{value} {text_of(unit)}'.strip()}' {error}{fix}")

    def _refuse(self, problem: str) -> None:
        self._clean = False
        self._problems.add(self._place, self._line, problem)

    def _note(self, note: str) -> None:
        self._notes.add(self._place, self._line, note)


def _is_total(text: str, *, whole: bool = False) -> bool:
    """ "Total", "Grand total:" or "Mechanical total"; with `whole`, only the first kind."""
    if len(text) > 60 or not _LIKE_TOTAL.search(text):
        return False
    tokens = [token for token in re.findall(r"\w+", folded(text)) if token not in ("grand", "sub", "general")]
    return bool(tokens) and (not whole or len(tokens) == 1) and bool({tokens[0], tokens[-1]} & words.TOTALS)
