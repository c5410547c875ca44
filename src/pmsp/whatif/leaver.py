"""What if a person leaves?"""

import re

import numpy as np

from pmsp.base.wording import figure, listed
from pmsp.jobs.job_list import JobList
from pmsp.results.sources import Source
from pmsp.results.views import loads
from pmsp.whatif.answer import Answer
from pmsp.whatif.measures import LOST, OVERLOAD, Row, with_broken_rules
from pmsp.whatif.setbacks import REPLANNED, UNCHANGED, setback_row
from pmsp.whatif.staffing import DayCrew, PeriodCrew, Staffing
from pmsp.whatif.trials import Trials
from pmsp.whatif.variants import capacities_of, with_capacities, with_people


def ask(trials: Trials) -> Answer:
    """A row for each craft, with one person fewer from the plan's first day."""
    measures, given = trials.measures, trials.as_given
    staffing = Staffing(trials.source, measures.workforce)
    crews = [crew for crew in staffing.crews if crew.needed(given)]
    if not crews:
        return Answer("This does not apply: the work has no hours to turn into people.")
    rows: list[Row] = [{"Who leaves": "Nobody"} | setback_row(trials, given, given)]
    sizes = {crew.name: _size(staffing, crew) for crew in crews}
    # Without these limits, one craft's shortage would be met by piling work on another.
    assumed = {crew.name: crew.capacity(crew.needed(given)) for crew in crews if sizes[crew.name] is None}
    source, plans, left = with_capacities(trials.source, assumed), {}, []
    for number, crew in enumerate(crews, 1):
        size = sizes[crew.name] or crew.needed(given)
        variant = _without_one(source, crew)
        trial = unchanged = trials.judge(variant, given)
        # Work is moved only where that makes more of it fit.
        if unchanged.overload > given.overload + 1e-6:
            replanned = trials.replan(variant)
            trial = min(unchanged, replanned, key=lambda each: (each.broken_rules, round(each.overload, 6)))
        name = "One person" if crew.name == "hours" else crew.name
        slug = re.sub("[^a-z0-9]+", "-", crew.name.lower())[:30]
        rows.append({"Who leaves": f"{name} (1 of {figure(size)})"} | setback_row(trials, unchanged, trial))
        plans[f"leaver-{number}-{slug}".rstrip("-")] = trial
        left.append((name, trial.overload - given.overload))
    notes = [REPLANNED, *measures.people_are]
    if assumed:
        notes.append(
            f"No crew or capacity is given for {listed(list(assumed))}, so the crew is taken to be the "
            f"people that the plan needs. Their hours are counted by the {trials.schedule.period}."
        )
    by_table = any(isinstance(crew, DayCrew) for crew in crews)
    recipe = (
        "add a row of -1 people to the crew table"
        if by_table
        else "lower that craft's capacity by a person's hours"
    )
    rows = with_broken_rules(rows, [given, *plans.values()])
    return Answer(
        _finding(left) + _dearest(rows),
        rows,
        (UNCHANGED, OVERLOAD),
        "Over capacity",
        tuple(notes),
        plans,
        recipe,
    )


def _size(staffing: Staffing, crew: PeriodCrew | DayCrew) -> float | None:
    if isinstance(crew, DayCrew):
        return crew.usual
    hours = loads.usual(staffing.capacities[crew.name])
    return None if hours is None else hours / crew.hours


def _without_one(source: Source, crew: PeriodCrew | DayCrew) -> Source:
    if isinstance(crew, DayCrew) and isinstance(source, JobList):
        return with_people(source, {crew.name: -1})
    hours = capacities_of(source)[crew.name]
    return with_capacities(source, {crew.name: np.maximum(0, hours - crew.capacity(1))})


def _dearest(rows: list[Row]) -> str:
    more = max(float(row.get(LOST, 0)) for row in rows) - float(rows[0].get(LOST, 0))
    return f" It costs up to {figure(more)} more in lost production." if more > 1e-6 else ""


def _finding(left: list[tuple[str, float]]) -> str:
    coping = [name for name, more in left if more <= 1e-6]
    short = [
        f"{figure(more)} h for {name}" for name, more in sorted(left, key=lambda x: -x[1]) if more > 1e-6
    ]
    if len(left) == 1:
        more = left[0][1]
        return (
            "One person fewer can do the work."
            if coping
            else f"With one person fewer, {figure(more)} h more do not fit."
        )
    if not short:
        return "Each craft can do its work with one person fewer."
    can = f"{listed(coping)} can do with one person fewer. " if coping else ""
    return f"{can}With one person fewer, more work does not fit: {listed(short)}."
