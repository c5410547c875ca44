"""A table of visits as the engine's model, with the price of each preference."""

from dataclasses import replace
from typing import Any

import numpy as np

from pmsp.calendars.recurrence import Recurrence
from pmsp.jobs.planning import Planning
from pmsp.jobs.visits.placed import crew_hours
from pmsp.jobs.visits.series_options import SeriesOptions
from pmsp.jobs.visits.table import VisitTable
from pmsp.jobs.visits.visit_rules import soonest_before
from pmsp.jobs.workdays import NO_DAY, Flags
from pmsp.model.problem import Floats, Ints
from pmsp.model.visits import NONE, VisitModel

# Prices are in units of weight x a visit's hours x its craft's usual hours. Taking a usual visit off
# another of its size, in one period, gains 2 of those.
# Days weigh this much against periods while both are annealed. In the end periods come first outright.
_DAY_SHARE = 0.02
# Far less than a day gains by losing one of two visits, so that these only settle ties.
_MOVE = 0.002
_MOVE_OF_A_WHOLE_INTERVAL = 0.02
# Under a limit on moves, an agreed visit moves only to a period
# that is lighter by its own hours and a usual visit's.
_REPLAN = 2.0
# The least early cost of a later plan's new visit, if the next counts from it. Unlike in a first plan, whose
# number of visits is set, the days that it comes early are lost for good.
_LASTING_WASTE = 0.5
# More than levelling could gain, for each day that overdue work waits.
_DELAY = 4.0
# A day is crowded above this many times its share of the work.
_CROWDED = 1.4
# Of the days of all crafts together. A lone craft's weight is 1.
_TOTAL_WEIGHT = 0.5


def build_visit_model(table: VisitTable, options: SeriesOptions, start: Ints) -> VisitModel:
    """The model of the table's entries, whose days are now `start`. A rigid one outside a series stays."""
    planning, row, workdays = table.planning, table.row, table.planning.workdays
    columns, resources, rules, first = planning.columns, planning.resources, planning.rules, workdays.start
    craft, hours, cost = (
        resources.craft[row],
        resources.labour[row] * table.is_order,
        resources.cost[row] * table.is_order,
    )
    totals = np.bincount(craft, hours, len(resources.names)).astype(np.float64)
    usual = totals / np.maximum(np.bincount(craft, hours > 0, len(totals)), 1)
    counts = np.bincount(row[table.is_order], minlength=len(planning.jobs)).astype(np.float64)
    labour_weights, hour_values = resources.weights(counts, 1, power=2), np.ones(len(totals))
    if resources.has_cost:
        totals[-1] = cost.sum()
        hour_values[-1] = hours.sum() / totals[-1] if totals[-1] and hours.any() else 1

    alone = table.moves_alone
    earliest, latest = np.where(alone, table.earliest, start), np.where(alone, table.latest, start)
    # What stands in for a rigid visit takes it along.
    follows = ~alone & ~table.is_order
    earliest[follows], latest[follows] = first, workdays.stop - 1
    earliest[options.entries], latest[options.entries] = options.earliest, options.latest
    any_day = len(table.calendars) - 2 + columns.needs_shutdown[row]
    counted = np.isin(range(len(columns.assets)), columns.asset[planning.is_single])
    usual_stops = np.full(len(counted), columns.days) if rules.move_alone else table.usual_stops
    legal_rows, soonest = _legal_gaps(planning)
    return VisitModel(
        period_of=columns.period_of,
        weekends=(workdays.weekends & (rules.working_days is None)).astype(np.int32),
        calendars=table.calendars,
        soonest_before=soonest,
        period_weights=planning.series_model.weights,
        period_targets=columns.period_targets(totals),
        period_capacities=planning.series_model.capacity,
        **_day_tables(table, totals, usual, labour_weights),
        peak_weights=planning.series_model.aiming_at("peak").weights,
        hour_values=hour_values,
        cost_resource=len(totals) - 1 if resources.has_cost else NONE,
        line_rates=columns.production.rates,
        usual_stops=np.where(counted, usual_stops, NONE).astype(np.int32),
        most_stops=table.most_stops.astype(np.int32),
        visit=table.visit,
        job=row,
        asset=columns.asset[row],
        group=planning.group[row],
        craft=craft,
        span=columns.span[row],
        line=np.where(table.is_order, columns.production.line[row], NONE),
        standby=np.where(table.is_order, columns.production.standby[row], NONE),
        critical=columns.critical[row],
        earliest=earliest - first,
        latest=latest - first,
        calendar=np.where(alone, table.calendar, any_day).astype(np.int32),
        home=_homes(table) - first,
        least_gap=np.where(
            planning.is_single[row] | np.roll(alone, 1), table.least_gap, -columns.days
        ).astype(np.int32),
        usual_gap=np.where(
            table.is_first,
            np.maximum(table.due - first, 0) * planning.is_dated[row],
            np.maximum(np.where(table.gap, table.gap, np.diff(table.usual, prepend=0)), 1),
        ).astype(np.int32),
        most_gap=table.most_gap,
        legal_gap=legal_rows[row],
        hours=hours,
        cost=cost,
        downtime=columns.downtime[row],
        **_prices(table, totals, labour_weights[craft], usual),
        series_offsets=options.offsets,
        series_visits=table.visit[options.entries],
        option_starts=options.option_starts,
        option_counts=options.option_counts,
        option_days=options.option_days - first,
    )


def keeping_agreed(model: VisitModel, table: VisitTable, held: Flags) -> VisitModel:
    """The model in which agreed days come before all but the limits, and the `held` entries cannot move."""
    waits = table.makes_up & (table.agreed == NO_DAY)
    is_statutory = np.array([window.terms.is_statutory for window in table.planning.windows])[table.row]
    # All the waiting that its window allows is better than one move of another visit, but not by the law.
    per_day = np.where(is_statutory, 4, 0.5 / (model.latest - model.earliest + 1).clip(1))
    return replace(
        model,
        keeps_agreed=True,
        earliest=np.where(held, model.home, model.earliest),
        latest=np.where(held, model.home, model.latest),
        replan_price=((table.agreed != NO_DAY) & table.is_order).astype(np.float64),
        delay_price=waits * per_day / np.bincount(table.visit)[table.visit],
    )


def _homes(table: VisitTable) -> Ints:
    """Entries that share their day have one home: the agreed day of any of them."""
    agreed = np.zeros(len(table.row), np.int32)
    np.maximum.at(agreed, table.visit, table.agreed)
    return np.where(agreed[table.visit], agreed[table.visit], table.usual)


def _legal_gaps(planning: Planning) -> tuple[Ints, Ints]:
    """For each row its row of `VisitModel.soonest_before`, and that table."""
    days, numbers = planning.workdays, dict[Recurrence, int]()
    rows = [
        numbers.setdefault(window.recurrence, len(numbers)) if window.terms.has_legal_gaps else NONE
        for window in planning.windows
    ]
    soonest = [
        soonest_before(each, day) - days.start for each in numbers for day in range(days.start, days.stop)
    ]
    return np.array(rows, np.int32), np.array(soonest, np.int32).clip(0)


def _prices(table: VisitTable, totals: Floats, weights: Floats, usual: Floats) -> dict[str, Any]:
    planning, row = table.planning, table.row
    resources, periods, interval = (
        planning.resources,
        planning.rules.horizon.periods,
        planning.interval_days[row],
    )
    craft, hours = resources.craft[row], resources.labour[row] * table.is_order
    # A job with no hours is still not moved for nothing.
    size = np.maximum(weights * hours * usual[craft], 1e-3 * max(usual.max() ** 2, 1e-6))
    # What one more hour, or unit of cost, in a usual period adds to the squares.
    margins = 2 * planning.series_model.weights * totals / periods
    work = margins[craft] * hours + margins[-1] * resources.cost[row] * table.is_order
    labour_margin = 2 * weights * hours * (totals[craft] / periods + hours)
    is_counted_on = np.array([w.terms.is_replan and w.terms.counts_from_the_last for w in planning.windows])[
        row
    ]
    is_counted_on &= table.agreed == NO_DAY
    return {
        "move_price": _MOVE * size,
        "distance_price": _MOVE_OF_A_WHOLE_INTERVAL * size / np.minimum(interval, planning.columns.days),
        # More than any day could gain.
        "weekend_price": _DAY_SHARE * labour_margin + _MOVE * size,
        "replan_price": _REPLAN * size * (table.agreed != NO_DAY),
        "delay_price": _DELAY * (labour_margin + work + size) * table.makes_up,
        "early_price": np.maximum(planning.rules.early_cost, _LASTING_WASTE * is_counted_on)
        * work
        / interval
        * (planning.is_single[row] | table.is_first),
    }


def _day_tables(table: VisitTable, totals: Floats, usual: Floats, weights: Floats) -> dict[str, Any]:
    """Only a craft with a visit on most days has crowded ones. For any other, periods come first outright."""
    planning = table.planning
    columns, resources = planning.columns, planning.resources
    targets, capacities, largest = columns.day_targets(totals), crew_hours(table), np.zeros(len(totals))
    np.maximum.at(largest, resources.craft, resources.labour / columns.span)
    crafts = slice(len(resources.crafts))
    is_busy = (targets.max(axis=1) >= usual) & (largest > 0)
    if len(resources.crafts) > 1 and is_busy.any():
        # The crafts' crowded days should not be the same ones.
        targets = np.vstack([targets, targets[crafts].sum(axis=0)])
        capacities = np.vstack([capacities, np.full(columns.days, np.inf)])
        weights, largest, is_busy = (
            np.append(weights, _TOTAL_WEIGHT),
            np.append(largest, largest.max()),
            np.append(is_busy, True),
        )
    ceilings = np.where(is_busy, np.maximum(_CROWDED * targets.max(axis=1), largest), np.inf)
    return {
        "day_weights": weights * (0 if planning.rules.horizon.period == "day" else _DAY_SHARE),
        "day_targets": targets,
        "day_capacities": capacities,
        "day_ceilings": np.repeat(ceilings[:, None], columns.days, axis=1),
    }
