"""The two stages of solving a job list: whole series, then single visits and days."""

from dataclasses import replace
from time import perf_counter

import numpy as np

from pmsp.base import choices
from pmsp.base.wording import counted
from pmsp.jobs.job_list import JobList, planning_of
from pmsp.jobs.series.work_days import Series
from pmsp.jobs.visits.job_visits import Hold
from pmsp.jobs.visits.placed import Placed
from pmsp.jobs.visits.series_options import SeriesOptions
from pmsp.jobs.visits.table import VisitTable, flattened
from pmsp.jobs.visits.visit_model import build_visit_model
from pmsp.model.problem import Ints, Model
from pmsp.model.visits import NONE, VisitModel
from pmsp.results.judging import judged_plan
from pmsp.results.plan import Plan
from pmsp.solving import engine, methods
from pmsp.solving.request import Outcome, Progress, Request
from pmsp.solving.verdicts import Wording
from pmsp.solving.visits.trade_off import CURVE_SHARE, production_weight, trade_off
from pmsp.solving.visits.verdict import with_verdict
from pmsp.solving.visits.visit_search import Aims, VisitSearch
from pmsp.solving.visits.warm_start import EarlierPlan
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
    model: Model,
    method: str,
    request: Request,
    earlier: EarlierPlan | None,
    *,
    curve: bool = True,
) -> Plan:
    """Level a list, whose first stage has this `model`. Without `curve`, no trade-off is worked out."""
    if earlier is not None:
        request = replace(request, initial=earlier.options)
    with watching(request, perf_counter()) as watch:
        stages = _Stages(job_list, model, earlier, watch)
        needs_days = stages.needs_days
        outcome = stages.start_from_series(method) if needs_days else stages.level_series(method)
        placed, visit_model, found = stages.place_visits(outcome.options, curve=curve)
        plan = judged_plan(
            job_list,
            placed,
            model.objective,
            starts=model.starts_of(outcome.options),
            method=method,
            seed=int(request.seed),
            interrupted=watch.interrupted,
            seconds=watch.elapsed,
            notes=(*outcome.notes, *stages.notes),
            details=outcome.details
            | found
            | ({} if model.max_moves is None else {"max_moves": int(model.max_moves)}),
        )
        if needs_days:
            return plan if visit_model is None else with_verdict(plan, placed.table, visit_model)
    # The engine's sums differ from the scorer's in their last digits.
    bound = None if outcome.lower_bound is None else min(outcome.lower_bound, plan.objective)
    return replace(plan, lower_bound=bound, optimal=outcome.optimal and plan.feasible)


class _Stages:
    def __init__(self, job_list: JobList, model: Model, earlier: EarlierPlan | None, watch: Watch) -> None:
        self._planning, self._model, self._earlier, self._watch = planning_of(job_list), model, earlier, watch
        self._has_single_visits = bool(self._planning.facts.is_single.any())
        rules = self._planning.rules
        # Under the rules of whole series alone, an earlier plan is only a place to start from.
        self._is_replan = earlier is not None and bool(
            self._planning.facts.needs_days or rules.readings or rules.freeze
        )
        self.needs_days = self._planning.facts.needs_days or self._is_replan
        self._done = 0.0
        self.notes: list[str] = []

    def level_series(self, method: str) -> Outcome:
        """The first stage as the whole search for level periods, with its proofs."""
        watch, limit = self._watch, self._watch.limit
        if limit is not None:
            watch.limit = limit * (1 - _DAYS_SHARE)
        outcome = methods.run(self._model, method, Wording.of(self._model), watch)
        watch.limit, self._done = limit, 1.0
        return outcome

    def start_from_series(self, method: str) -> Outcome:
        """The first stage as a short search for a start. It knows the crews' weeks, but not their days."""
        planning, model, watch = self._planning, self._model, self._watch
        if method in choices.PROOFS:
            self.notes.append(
                f"Method {method} proves plans of whole series alone, so this plan is that of auto."
            )
        if planning.rules.crew and model.objective == "variance":
            targets = planning.facts.period_targets(model.loads(model.options_before()).sum(axis=1))
            base = targets.max(axis=1, keepdims=True) - targets
            model = replace(model, base=base, capacity=model.capacity + base)
        if (self._has_single_visits or self._is_replan) and model.max_moves is not None:
            # The second stage chooses who moves.
            forced = sum(group.must_move for group in planning.grouping.groups)
            model = replace(model, max_moves=None if self._is_replan else forced)
        self._done = _SERIES_SHARE_IF_UNDATED if (model.current < 0).any() else _SERIES_SHARE
        sweeps = min(_SERIES_SWEEPS * self._done / _SERIES_SHARE, max(_SERIES_PROPOSALS / model.machines, 10))
        sweeps = min(sweeps, np.inf if watch.request.iterations is None else watch.request.iterations)

        def tell(progress: Progress) -> bool:
            return watch.tell(replace(progress, done=progress.done * self._done))

        request = watch.stage(
            time=watch.share(self._done), iterations=0 if self._is_replan else int(sweeps), progress=tell
        )
        outcome = engine.search(model, "auto" if method in choices.PROOFS else method, request)
        watch.interrupted |= outcome.interrupted
        return Outcome(options=outcome.options)

    def place_visits(
        self, options: Ints, *, curve: bool
    ) -> tuple[Placed, VisitModel | None, dict[str, object]]:
        """The second stage, from these options of the first. It gives the plan, its model and its details."""
        planning, watch, earlier = self._planning, self._watch, self._earlier
        needs_days, most_moved = self.needs_days, self._model.max_moves
        series = earlier.series(options) if earlier else planning.series(options)
        table = VisitTable(planning, series)
        if earlier and planning.rules.freeze and (issued := earlier.issued(table)):
            table = VisitTable(planning, series, issued=issued)
        may_shift = (options != self._model.current) | needs_days | (most_moved is None)
        may_shift[earlier.frozen_groups if earlier else []] = False
        shifts = SeriesOptions(table, options.tolist(), may_shift.tolist(), keeps_periods=not needs_days)
        planned = (
            earlier.days_in(table) if earlier and self._is_replan else np.full(len(table.row), NONE, np.int32)
        )
        home = np.where(planned == NONE, table.as_due, planned)
        start = self._start(table, series, home)
        shifts.start_in(start)
        if not len(start) or not (needs_days or len(shifts.entries)):
            return Placed(table, start, table.series), None, {}

        model = build_visit_model(table, shifts, home, start, planned != NONE)
        search = VisitSearch(model, planning.resources.names, watch)
        placed = Placed(table, start, table.series)
        aims = Aims(
            lowers_peak=self._model.objective == "peak" and needs_days,
            is_replan=self._is_replan,
            keeps_periods=not needs_days,
            production_weight=production_weight(planning.rules.downtime_weight, model, placed),
            most_moved=most_moved if needs_days else None,
        )
        curve = curve and bool(planning.facts.production.lines) and not self._is_replan and most_moved is None
        share, sweeps = 1 - CURVE_SHARE * curve, search.usual_sweeps()
        if not needs_days:
            sweeps = 0 if watch.request.iterations == 0 else min(_DAYS_SWEEPS, search.own_sweeps())
        seconds = (
            None
            if watch.request.time is None
            else max(share * (watch.remaining or 0), _DAYS_SHARE * watch.request.time)
        )
        days = search.run(
            start, aims, seconds=seconds, sweeps=sweeps, progress=(self._done, max(self._done, share))
        )
        placed = Placed(table, days, series := shifts.series_at(days))
        details: dict[str, object] = {"iterations": search.sweeps} if needs_days else {}
        if curve:
            details["trade_off"] = trade_off(search, model, placed, aims, self._model.objective, watch)
        if needs_days:
            self._note_moves(table, days, home, planned)
        if series != table.series:
            # A rigid visit's due date and window follow its series.
            placed = Placed(VisitTable(planning, series, issued=table.issued), days, series)
        return placed, model, details

    def _start(self, table: VisitTable, series: list[Series], home: Ints) -> Ints:
        """Rigid jobs start on their series. So do others, unless their asset would then break a rule."""
        facts, is_single = self._planning.facts, table.is_single[table.row]
        counts = np.diff(table.offsets).tolist()
        fits = np.array([len(own.days) == count for own, count in zip(series, counts, strict=True)])
        days: Ints = table.as_due.copy()
        days[fits[table.row]] = flattened(
            [own.days if ok else () for own, ok in zip(series, fits, strict=True)], table.start
        )[1]
        if self._is_replan or not is_single.any():
            return np.where(is_single, home, days)
        troubled = table.stops_by_asset(table.row, days) > table.stops_by_asset(table.row, table.as_due)
        troubled &= not self._planning.rules.move_alone
        is_unusual = (table.hold != Hold.NONE) | ~table.is_order | ~fits[table.row]
        troubled[facts.asset[table.row[is_unusual]]] = True
        return np.where(is_single & troubled[facts.asset[table.row]], table.as_due, days)

    def _note_moves(self, table: VisitTable, days: Ints, home: Ints, planned: Ints) -> None:
        groups = len(np.unique(self._planning.facts.group[table.row[days != home]]))
        if self._is_replan:
            known = (planned != NONE) & table.is_order
            self.notes.append(
                f"Against the plan before, {int((known & (days != planned)).sum()):,} of "
                f"{counted(int(known.sum()), 'work order')} moved."
            )
        if self._model.max_moves is not None and groups > self._model.max_moves:
            self.notes.append(
                f"{counted(groups, 'asset')} had to move to keep the rules, which is more than --max-moves."
            )
