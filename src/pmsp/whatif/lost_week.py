"""What if a week is lost?"""

from collections.abc import Sequence

import numpy as np

from pmsp.base.errors import InputError
from pmsp.base.wording import counted, figure
from pmsp.jobs.job_list import JobList
from pmsp.jobs.rules import in_force
from pmsp.results.sources import Source
from pmsp.results.views import loads
from pmsp.results.views.weeks import WantedWeek, Week, find_week, weeks_of
from pmsp.whatif.answer import Answer
from pmsp.whatif.measures import LOST, OVERLOAD, Row, with_broken_rules
from pmsp.whatif.setbacks import UNCHANGED, setback_row
from pmsp.whatif.trial import Trial
from pmsp.whatif.trials import Trials
from pmsp.whatif.variants import capacities_of, with_capacities

_STRANDED = "Left in it"


def chosen(trials: Trials, wanted: Sequence[WantedWeek] = ()) -> list[Week] | list[int]:
    """A job list's weeks, or a plant's periods from 1; by default the busiest.

    Raises:
        InputError: The plan has no such week.
    """
    schedule, given = trials.schedule, trials.as_given
    if isinstance(trials.source, JobList):
        busiest = max(weeks_of(schedule), key=lambda week: _work_in(trials, given, week))
        return list(dict.fromkeys(find_week(schedule, each) for each in wanted)) or [busiest]
    periods = range(1, loads.period_count(schedule) + 1)
    if stray := [each for each in wanted if each not in periods]:
        raise InputError(f"week: expected one of the plant's periods, 1 to {len(periods)}, found {stray[0]}")
    return [n for n in periods if n in wanted] or [max(periods, key=lambda n: _work_in(trials, given, n))]


def ask(trials: Trials, wanted: Sequence[WantedWeek] = ()) -> Answer:
    """A row for each of the `wanted` weeks, lost one at a time."""
    given = trials.as_given
    if not loads.crafts_of(given.resources):
        return Answer("This does not apply: the plant has costs, but no work to stop.")
    rows, plans = [_row(trials, "None", given, None)], {}
    for week in chosen(trials, wanted):
        number = week.number if isinstance(week, Week) else week
        trial = plans[f"lost-week-{number}"] = trials.replan(_without(trials, week))
        label = week.label if isinstance(week, Week) else f"Period {week}"
        rows.append(_row(trials, label, trial, week))
    rows = with_broken_rules(rows, [given, *plans.values()])
    note = "The week's loss is known in advance. Moves are counted from the plan as given."
    recipe = "set each craft's capacity in that period to 0"
    if isinstance(trials.source, JobList):
        note += " Locked and frozen visits stay, and frequent rounds pause."
        recipe = "run with --no-work FROM..TO for that week"
    peak = next(iter(trials.measures.peaks(given)))
    return Answer(
        _finding(rows, peak), rows, (peak,), peak, (note, *trials.measures.people_are), plans, recipe
    )


def _without(trials: Trials, week: Week | int) -> Source:
    source = trials.source
    if isinstance(source, JobList) and isinstance(week, Week):
        return source.with_rules(no_work=[*in_force(source.rules).no_work, (week.first, week.last)])
    limits, closed = capacities_of(source), {}
    for craft in loads.crafts_of(trials.schedule.resources):
        # A plant's capacities are finite, and no period can hold more than all the work.
        closed[craft.name] = np.where(np.isfinite(limits[craft.name]), limits[craft.name], _unbounded(trials))
        closed[craft.name][np.arange(1, len(craft.after) + 1) == week] = 0
    return with_capacities(source, closed)


def _unbounded(trials: Trials) -> float:
    return 2 * sum(
        sum(craft.after) + sum(craft.before) for craft in loads.crafts_of(trials.schedule.resources)
    )


def _work_in(trials: Trials, trial: Trial, week: Week | int) -> float:
    if isinstance(week, int):
        return sum(craft.after[week - 1] for craft in loads.crafts_of(trial.resources))
    first = (week.first - trials.schedule.period_starts[0]).days
    return sum(sum(craft.after[max(0, first) : first + 7]) for craft in trial.days)


def _row(trials: Trials, label: str, trial: Trial, week: Week | int | None) -> Row:
    planned, left = (_work_in(trials, each, week) if week else 0 for each in (trials.as_given, trial))
    row: Row = {"Week lost": label, "Work in it": planned, _STRANDED: left}
    row |= setback_row(trials, trial, trial)
    del row[UNCHANGED]
    return row


def _finding(rows: Sequence[Row], peak: str) -> str:
    def harm(row: Row) -> tuple[float, ...]:
        return tuple(float(row.get(key, 0)) for key in (_STRANDED, OVERLOAD, LOST, "People", peak))

    given, worst = rows[0], max(rows[1:], key=harm)
    noun = "visit" if "Visits moved" in worst else "asset"
    moved = counted(int(worst[f"{noun.capitalize()}s moved"]), noun)
    label = str(worst["Week lost"])
    week = label[0].lower() + label[1:]
    sentences = [f"Losing {week}{', the worst of these,' * (len(rows) > 2)} moves {moved}."]
    for key, subject in (
        ("People", "People needed go"),
        (OVERLOAD, "Work over capacity goes"),
        (LOST, "Lost production goes"),
        (peak, "The peak goes"),
    ):
        if key in given and (old := figure(float(given[key]))) != (new := figure(float(worst[key]))):
            sentences.append(f"{subject} from {old} to {new}.")
    if worst[_STRANDED]:
        sentences.append(f"Work of {figure(float(worst[_STRANDED]))} {peak.split()[-1]} cannot leave it.")
    return " ".join(sentences)
