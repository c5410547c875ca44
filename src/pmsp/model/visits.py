"""The model of the second stage, in which each visit has a day of its own, as flat arrays.

A *work order* is one craft's part of a visit. Work orders with the same `visit` always share their day.
Days count from the plan's start, and -1 stands for none.
"""

from dataclasses import dataclass

from pmsp.model.problem import Floats, Ints, Offsets

NONE = -1
# The bits of a calendar's entry.
GOES_ON, BEGINS = 1, 2
# The rate of a line on a day when it may not stop.
BLOCKED = -1.0


@dataclass(frozen=True, eq=False, kw_only=True)
class VisitModel:
    """What the engine's visit search is given. Of two plans, the better has, in this order:

    1. fewer broken windows, gaps and limits on stops;
    2. less overload, and fewer clashes with standby assets and blocked days;
    3. fewer *changes*: stops beyond the usual and, if it `keeps_agreed`, the prices of re-planning and delay;
    4. less lost production, unless that is given a weight against the next;
    5. a lower *level*: the periods' weighted squared deviations, with the prices of crowded days and
       early work, and otherwise those of re-planning and delay;
    6. a lower *day level*: the same for days, with the prices of moves, their distance and weekends.
    """

    period_of: Ints  # per day
    weekends: Ints  # per day: 1 where a move should not end
    calendars: Ints  # (calendars, days): whether a visit may begin on a day, or a long one go on
    soonest_before: (
        Ints  # rows of days: across a legal gap, the first day for the visit before one on that day
    )
    keeps_agreed: bool = False

    period_weights: Floats  # per resource
    period_targets: Floats  # (resources, periods)
    period_capacities: Floats
    day_weights: Floats  # per resource, and maybe one more for all crafts together
    day_targets: Floats  # a row of days for each of those
    day_capacities: Floats
    day_ceilings: Floats  # above which a day is crowded
    peak_weights: Floats
    hour_values: Floats  # per resource: the hours that a unit of its overload counts as
    cost_resource: int
    line_rates: Floats  # (lines, days): the cost of an hour of standstill
    usual_stops: Ints  # per asset: on how many days it should have work, or none if they are not counted
    most_stops: Ints

    # Per work order, job after job and in the order of their due dates.
    visit: Ints
    job: Ints
    asset: Ints
    group: Ints
    craft: Ints
    span: Ints  # its working days
    line: Ints  # only if it has downtime
    standby: Ints  # only if it takes its asset down
    critical: Ints
    earliest: Ints
    latest: Ints
    calendar: Ints
    home: Ints  # the day from which moves are counted
    least_gap: Ints  # after the job's visit before
    usual_gap: Ints  # for a job's first visit, its due day
    most_gap: Ints
    legal_gap: Ints  # its row of soonest_before
    hours: Floats
    cost: Floats
    downtime: Floats
    move_price: Floats  # for being away from home
    distance_price: Floats  # for each day away from home
    weekend_price: Floats  # for being on a weekend, away from home
    replan_price: Floats  # as move_price, but set against the level
    delay_price: Floats  # for each day after the earliest
    early_price: Floats  # for each day by which the gap is shorter than usual

    # The groups that shift as whole series. Each has some visits, and options with a day for each of them.
    series_offsets: Offsets  # into series_visits
    series_visits: Ints
    option_starts: Offsets  # into option_days; series may share their options
    option_counts: Ints
    option_days: Ints
