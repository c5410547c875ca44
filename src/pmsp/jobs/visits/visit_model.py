"""A table of visits as the engine's model, with the price of each preference."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from pmsp.jobs.planning import Planning
from pmsp.jobs.visits.job_visits import Hold
from pmsp.jobs.visits.series_options import SeriesOptions
from pmsp.jobs.visits.table import VisitTable
from pmsp.model.problem import Floats, Ints
from pmsp.model.visits import NONE, VisitModel

# Prices are in units of weight x a visit's hours x its craft's usual hours. Taking a usual visit off
# another of its size, in one period, gains 2 of those.
# Days weigh this much against periods while both are annealed. In the end periods come first outright.
_DAY_SHARE = 0.02
# Far less than a day gains by losing one of two visits, so that these only settle ties.
_MOVE = 0.002
_MOVE_OF_A_WHOLE_INTERVAL = 0.02
# In a re-plan, a visit moves only to a period that is lighter by its own hours and a usual visit's.
_REPLAN = 2.0
# More than levelling could gain, for each day that overdue work waits.
_DELAY = 4.0
# A day is crowded above this many times its share of the work.
_CROWDED = 1.4
# Of the days of all crafts together. A lone craft's weight is 1.
_TOTAL_WEIGHT = 0.5


def build_visit_model(
    table: VisitTable, options: SeriesOptions, home: Ints, start: Ints, was_planned: NDArray[np.bool_]
) -> VisitModel:
    """The model of the table's entries.

    Args:
        table: The visits and their rules.
        options: The shifts of the rigid series.
        home: For each entry, the day from which moves are counted.
        start: Its day now. A rigid one that is in no series stays there.
        was_planned: Whether its home is its day in the plan before, so that a move must be worth it.
    """
    planning, row = table.planning, table.row
    facts, resources, rules, series_model = (
        planning.facts,
        planning.resources,
        planning.rules,
        planning.series_model,
    )
    craft, hours, cost = (
        resources.craft[row],
        resources.labour[row] * table.is_order,
        resources.cost[row] * table.is_order,
    )
    totals = np.bincount(craft, hours, len(resources.names)).astype(np.float64)
    usual = totals / np.maximum(np.bincount(craft, hours > 0, len(totals)), 1)
    labour_weights = resources.weights(
        np.bincount(row[table.is_order], minlength=len(planning.jobs)).astype(np.float64), 1, power=2
    )
    hour_values = np.ones(len(totals))
    if resources.has_cost:
        totals[-1] = cost.sum()
        hour_values[-1] = hours.sum() / totals[-1] if totals[-1] and hours.any() else 1

    # A job with no hours is still not moved for nothing.
    size = np.maximum(labour_weights[craft] * hours * usual[craft], 1e-3 * max(usual.max() ** 2, 1e-6))
    interval = facts.interval_days[row]
    is_single, down = table.is_single[row], table.is_order
    earliest, latest = np.where(is_single, table.earliest, start), np.where(is_single, table.latest, start)
    earliest[options.entries], latest[options.entries] = options.earliest, options.latest
    # What one more hour, or unit of cost, in a usual period adds to the squares.
    margins = 2 * series_model.weights * totals / rules.horizon.periods
    work = margins[craft] * hours + (margins[-1] * cost if resources.has_cost else 0)
    labour_margin = 2 * labour_weights[craft] * hours * (totals[craft] / rules.horizon.periods + hours)
    is_dated = facts.is_dated[row]
    stop_limits = np.full(len(facts.assets), NONE, np.int32)
    counted = np.unique(facts.asset[table.is_single])
    stop_limits[counted] = facts.days if rules.move_alone else table.stops_today[counted]
    return VisitModel(
        period_of=facts.period_of,
        weekends=(facts.calendars.weekend & (rules.working_days is None)).astype(np.int32),
        calendars=facts.calendars.table,
        period_weights=series_model.weights,
        period_targets=facts.period_targets(totals),
        period_capacities=series_model.capacity,
        **_day_tables(table.planning, totals, usual, labour_weights),
        peak_weights=series_model.aiming_at("peak").weights,
        hour_values=hour_values,
        cost_resource=len(totals) - 1 if resources.has_cost else NONE,
        line_rates=facts.production.rates,
        stop_limits=stop_limits,
        visit=table.visit,
        job=row,
        asset=facts.asset[row],
        group=facts.group[row],
        craft=craft,
        span=facts.span[row],
        line=np.where(down, facts.production.line[row], NONE),
        standby=np.where(down, facts.production.standby[row], NONE),
        critical=facts.critical[row],
        earliest=earliest,
        latest=latest,
        calendar=table.calendar,
        home=home,
        least_gap=table.least_gap,
        usual_gap=np.where(table.is_first, table.due * is_dated, np.diff(table.due, prepend=0)).astype(
            np.int32
        ),
        most_gap=table.most_gap,
        hours=hours,
        cost=cost,
        downtime=facts.downtime[row],
        move_price=_MOVE * size,
        distance_price=_MOVE_OF_A_WHOLE_INTERVAL * size / np.minimum(interval, facts.days),
        # More than any day could gain.
        weekend_price=_DAY_SHARE * labour_margin + _MOVE * size,
        replan_price=_REPLAN * size * was_planned,
        delay_price=_DELAY * (labour_margin + work + size) * (table.hold == Hold.OVERDUE),
        early_price=rules.early_cost * work / interval * (is_single | table.is_first),
        series_offsets=options.offsets,
        series_visits=table.visit[options.entries],
        option_starts=options.option_starts,
        option_counts=options.option_counts,
        option_days=options.option_days,
    )


def _day_tables(planning: Planning, totals: Floats, usual: Floats, weights: Floats) -> dict[str, Any]:
    """Only a craft with a visit on most days has crowded ones. For any other, periods come first outright."""
    facts, resources = planning.facts, planning.resources
    targets, capacities, largest = facts.day_targets(totals), facts.crews.hours, np.zeros(len(totals))
    np.maximum.at(largest, resources.craft, resources.labour / facts.span)
    crafts = slice(len(resources.crafts))
    is_busy = (targets.max(axis=1) >= usual) & (largest > 0)
    if len(resources.crafts) > 1 and is_busy.any():
        # The crafts' crowded days should not be the same ones.
        targets = np.vstack([targets, targets[crafts].sum(axis=0)])
        capacities = np.vstack([capacities, np.full(facts.days, np.inf)])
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
        "day_ceilings": np.repeat(ceilings[:, None], facts.days, axis=1),
    }
