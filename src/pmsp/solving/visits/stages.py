"""The two stages of solving a job list: whole series, then single visits and days."""

from dataclasses import replace
from time import perf_counter

import numpy as np

from pmsp.base import choices
from pmsp.base.errors import InputError
from pmsp.base.findings import Finding
from pmsp.jobs.job import label_of
from pmsp.jobs.job_list import JobList
from pmsp.jobs.planning import Planning
from pmsp.jobs.series.work_days import Series
from pmsp.jobs.visits.placed import Placed
from pmsp.jobs.visits.series_options import SeriesOptions
from pmsp.jobs.visits.table import VisitTable, flattened
from pmsp.jobs.visits.visit_model import build_visit_model
from pmsp.jobs.visits.visit_rules import BLOCKED
from pmsp.model.problem import Ints, Model, Objective
from pmsp.model.visits import VisitModel
from pmsp.results.judging import judged
from pmsp.results.plan import Plan
from pmsp.results.views.moves import count_changes
from pmsp.results.visit_faults import as_date
from pmsp.solving import engine, methods
from pmsp.solving.request import Outcome, Progress, Request
from pmsp.solving.verdicts import Wording
from pmsp.solving.visits.agreed import keep_agreed, nearest_series
from pmsp.solving.visits.trade_off import CURVE_SHARE, production_weight, trade_off
from pmsp.solving.visits.verdict import with_verdict
from pmsp.solving.visits.visit_search import Aims, VisitSearch
from pmsp.solving.watch import Watch, watching

# Of the time, where the series decide the periods' loads and only days are left to level.
_DAYS_SHARE = 0.05
_DAYS_SWEEPS = 300
# Of the time, where the series are only a start. Undated jobs get their due dates here, and need more.
_SERIES_SHARE = 0.04
_SERIES_SHARE_IF_UNDATED = 0.25
_SERIES_SWEEPS = 300
_SERIES_PROPOSALS = 1_000_000


def solve_job_list(
    job_list: JobList,
    planning: Planning,
    method: str,
    request: Request,
    objective: Objective,
    max_moves: int | None,
    before: Plan | None = None,
) -> Plan:
    """Level a list. `before` is the plan from which the `planning` has its history."""
    model = planning.series_model.aiming_at(objective, max_moves)
    nearest = nearest_series(planning) if before and not planning.keeps_dates else {}
    if nearest:
        options = [nearest[group][0] if group in nearest else -1 for group in range(model.machines)]
        request = replace(request, initial=np.array(options, np.int32))
    with watching(request, perf_counter()) as watch:
        stages = _Stages(planning, model, watch)
        outcome = stages.start_from_series(method) if stages.needs_days else stages.level_series(method)
        series = planning.series(outcome.options)
        for group, (number, option) in nearest.items():
            for row, own in zip(planning.grouping.groups[group].rows, option, strict=True):
                series[row] = own if outcome.options[group] == number else series[row]
        placed, visit_model = stages.place_visits(outcome.options, series, before)
        known = judged(job_list, placed, objective)
        changes = count_changes(known["_saved_schedule"]) if planning.keeps_dates else None
        plan = Plan(
            **known,
            starts=model.starts_of(outcome.options),
            method=method,
            seed=int(request.seed),
            interrupted=watch.interrupted,
            seconds=watch.elapsed,
            notes=(*outcome.notes, *stages.notes, *([changes.sentence] if changes else ())),
            details=outcome.details
            | stages.details
            | ({} if max_moves is None else {"max_moves": int(max_moves)}),
        )
        if stages.needs_days:
            return plan if visit_model is None else with_verdict(plan, placed.table, visit_model)
    # The engine's sums differ from the scorer's in their last digits.
    bound = None if outcome.lower_bound is None else min(outcome.lower_bound, plan.objective)
    return replace(plan, lower_bound=bound, optimal=outcome.optimal and plan.feasible)


def place_job_list(planning: Planning, before: Plan, watch: Watch) -> Placed:
    """The days alone, of a later plan that keeps its dates."""
    stages = _Stages(planning, planning.series_model.aiming_at(before.minimised), watch)
    options = stages.start_from_series("auto").options
    return stages.place_visits(options, planning.series(options), before)[0]


class _Stages:
    def __init__(self, planning: Planning, model: Model, watch: Watch) -> None:
        self._planning, self._model, self._watch = planning, model, watch
        self.needs_days = planning.needs_days or planning.keeps_dates
        self._done = 0.0
        self.notes: list[str] = []
        self.details: dict[str, object] = {}

    def level_series(self, method: str) -> Outcome:
        """The first stage as the whole search for level periods, with its proofs."""
        watch, limit = self._watch, self._watch.limit
        if limit is not None:
            watch.limit = limit * (1 - _DAYS_SHARE)
        outcome = methods.run(
            self._model, method, Wording.of(self._model, self._planning.rules.horizon.period_starts), watch
        )
        watch.limit, self._done = limit, 1.0
        return outcome

    def start_from_series(self, method: str) -> Outcome:
        """The first stage as a short search for a start. It knows the crews' weeks, but not their days."""
        planning, model, watch = self._planning, self._model, self._watch
        groups = planning.grouping.groups
        if method in choices.PROOFS:
            self.notes.append(Finding("proof_of_series_alone", method=method))
        if planning.keeps_dates and all(group.is_agreed or len(group.options) == 1 for group in groups):
            return Outcome(options=model.options_before())
        if planning.rules.has_crews and model.objective == "variance":
            targets = planning.columns.period_targets(model.loads(model.options_before()).sum(axis=1))
            base = targets.max(axis=1, keepdims=True) - targets
            model = replace(model, base=base, capacity=model.capacity + base)
        if (planning.is_single.any() or planning.keeps_dates) and model.max_moves is not None:
            # The second stage chooses who moves.
            forced = sum(group.must_move for group in groups)
            model = replace(model, max_moves=None if planning.keeps_dates else forced)
        self._done = _SERIES_SHARE_IF_UNDATED if (model.current < 0).any() else _SERIES_SHARE
        sweeps = min(_SERIES_SWEEPS * self._done / _SERIES_SHARE, max(_SERIES_PROPOSALS / model.machines, 10))
        sweeps = min(sweeps, np.inf if watch.request.iterations is None else watch.request.iterations)

        def tell(progress: Progress) -> bool:
            return watch.tell(replace(progress, done=progress.done * self._done))

        request = watch.stage(time=watch.share(self._done), iterations=int(sweeps), progress=tell)
        outcome = engine.search(model, "auto" if method in choices.PROOFS else method, request)
        watch.interrupted |= outcome.interrupted
        return Outcome(options=outcome.options)

    def place_visits(
        self, options: Ints, series: list[Series], before: Plan | None
    ) -> tuple[Placed, VisitModel | None]:
        """The second stage, from these options of the first, which give these series."""
        planning, most_moved = self._planning, self._model.max_moves
        table = VisitTable(planning, series)
        if before is None:
            _require_unblocked(table)
        may_shift = (options != self._model.current) | self.needs_days | (most_moved is None)
        shifts = SeriesOptions(table, options.tolist(), may_shift.tolist(), keeps_periods=not self.needs_days)
        days = self._start(table, series)
        shifts.start_in(days)
        if not len(days) or not (self.needs_days or len(shifts.entries)):
            return Placed(table, table.with_stand_ins(days)), None

        model = build_visit_model(table, shifts, days := table.with_stand_ins(days))
        aims = Aims(
            lowers_peak=self._model.objective == "peak" and self.needs_days,
            keeps_periods=not self.needs_days,
            production_weight=production_weight(planning.rules.downtime_weight, model, Placed(table, days)),
            most_moved=most_moved if self.needs_days else None,
        )
        if before and planning.keeps_dates:
            days, self.details["iterations"] = keep_agreed(
                Placed(table, days), model, aims, before, self._watch
            )
        else:
            days = self._search(Placed(table, days), model, aims)
        moved = (days != model.home + planning.workdays.start) & (
            (table.agreed > 0) | (not planning.keeps_dates)
        )
        if (
            self.needs_days
            and most_moved is not None
            and (count := len(np.unique(model.group[moved]))) > most_moved
        ):
            self.notes.append(Finding("more_moves_than_asked", count=count))
        if (series := shifts.series_at(days)) != table.series:
            # An undated rigid job's limits follow its series, and so do the visits that others stand in for.
            shifted = np.array([new is not old for new, old in zip(series, table.series, strict=True)])
            stayed, table = days[~shifted[table.row]], VisitTable(planning, series)
            days = table.on.copy()
            days[~shifted[table.row]] = stayed
        return Placed(table, table.with_stand_ins(days)), model

    def _search(self, start: Placed, model: VisitModel, aims: Aims) -> Ints:
        planning, watch = self._planning, self._watch
        search = VisitSearch(model, planning, watch)
        has_curve = bool(planning.columns.production.lines) and aims.most_moved is None
        share, sweeps, seconds = 1 - CURVE_SHARE * has_curve, search.usual_sweeps(), None
        if not self.needs_days:
            sweeps = 0 if watch.request.iterations == 0 else min(_DAYS_SWEEPS, search.own_sweeps())
        if watch.request.time is not None:
            seconds = max(share * (watch.remaining or 0), _DAYS_SHARE * watch.request.time)
        progress = (self._done, max(self._done, share))
        days = search.run(start.days, aims, seconds=seconds, sweeps=sweeps, progress=progress)
        if self.needs_days:
            self.details["iterations"] = search.sweeps
        if has_curve:
            placed = Placed(start.table, days)
            self.details["trade_off"] = trade_off(search, model, placed, aims, self._model.objective, watch)
        return days

    def _start(self, table: VisitTable, series: list[Series]) -> Ints:
        """Each job starts on its series, unless a single visit of its asset would then break a rule."""
        planning, is_single = self._planning, self._planning.is_single[table.row]
        if planning.keeps_dates:
            is_bent = np.isin(table.row, list(table.pins))
            return np.where(is_bent, table.nearest, table.on)
        if not is_single.any():
            return table.on.copy()
        days, assets = flattened([own.on for own in series])[1], planning.columns.asset[table.row]
        troubled = table.stops_by_asset(table.row, days) > table.stops_by_asset(table.row, table.usual)
        troubled &= not planning.rules.move_alone
        is_unusual = table.makes_up | table.has_waiver | ~table.is_order | (table.nearest != table.usual)
        troubled[assets[is_single & (is_unusual | (days < table.earliest) | (days > table.latest))]] = True
        troubled[planning.columns.asset[[window.terms.is_statutory for window in planning.windows]]] = True
        return np.where(is_single & troubled[assets], table.nearest, days)


def _require_unblocked(table: VisitTable) -> None:
    """A first plan is refused where a line's blocked days alone leave a single visit no day."""
    planning, production = table.planning, table.planning.columns.production
    for entry in np.flatnonzero(table.has_waiver & table.moves_alone & ~table.is_pinned).tolist():
        row = table.row[entry]
        if (
            table.limits[row].waived.get(int(table.place[entry])) == [BLOCKED]
            and table.low[entry] >= planning.workdays.freeze
        ):
            line = production.lines[max(production.line[planning.names.rows_of(row)])]
            raise InputError(
                Finding(
                    "always_blocked",
                    job=label_of(planning.jobs[row]),
                    line=line,
                    due=as_date(table.due[entry]),
                )
            )
