"""What does more tolerance buy?"""

from typing import NamedTuple

import msgspec

from pmsp.base.errors import InputError
from pmsp.base.wording import counted, figure, percent
from pmsp.calendars.tolerance import Tolerance
from pmsp.jobs.job_list import JobList
from pmsp.jobs.rules import in_force
from pmsp.plants.file_format import Machine
from pmsp.plants.plant import Plant, changed_plant
from pmsp.whatif.answer import UNEVENNESS_AXIS, Answer, limits_met, production_lost
from pmsp.whatif.measures import UNEVENNESS, Row, with_broken_rules
from pmsp.whatif.trial import Trial
from pmsp.whatif.trials import Trials

# Of the given tolerances. Where two factors give the same tolerances, the later here names the row.
_FACTORS = (3, 2, 0.5, 1)
_WIDENINGS = (1, 2, 4, 8)
_GIVEN = " (as given)"


class _Step(NamedTuple):
    label: str
    file: str
    trial: Trial


def ask(trials: Trials) -> Answer:
    """A row for each of several tolerances, or for a plant each width of its allowed starts."""
    source, measures, schedule = trials.source, trials.measures, trials.schedule
    if isinstance(source, Plant):
        if not any(_has_window(source, machine) for machine in source.machines):
            return Answer("This does not apply: every machine that is not locked may already take any start.")
        heading, series = "Allowed starts", _wider_windows(trials, source)
        note = "Each machine's allowed starts are widened both ways. Locked machines stay locked."
        recipe = "widen the machines' starts in the plant file"
    else:
        if not schedule.single_visits and all(each.held_by != "tolerance" for each in schedule.freedoms):
            return Answer("This does not apply: no job is held by a tolerance around a due date.")
        heading, series = "Earlier / later", _scaled_tolerances(trials, source)
        note = (
            "A tolerance in % is a share of each job's interval. Locked jobs stay locked, rows with their "
            "own tolerance keep it, and no work leaves the plan's horizon."
        )
        recipe = "run with the row's --tolerance-early and --tolerance-late"
    rows: list[Row] = [{heading: label, **measures.figures(trial)} for label, _, trial in series]
    rows = with_broken_rules(rows, [step.trial for step in series])
    given = next(row for row in rows if str(row[heading]).endswith(_GIVEN))
    finding = _finding(series[-1].label, float(given[UNEVENNESS]), float(rows[-1][UNEVENNESS]))
    finding += production_lost(given, rows[-1])
    plans = {f"tolerance-{step.file}": step.trial for step in series}
    notes = (note, measures.unevenness_is, *measures.people_are)
    return Answer(finding + limits_met(rows), rows, (UNEVENNESS,), UNEVENNESS_AXIS, notes, plans, recipe)


def _has_window(plant: Plant, machine: Machine) -> bool:
    return 1 < len(set(machine.starts or ())) < len(plant.cycles[machine.cycle])


def _wider_windows(trials: Trials, plant: Plant) -> list[_Step]:
    def widened(machine: Machine, by: int) -> Machine:
        if not _has_window(plant, machine):
            return machine
        length, steps = len(plant.cycles[machine.cycle]), range(-by, by + 1)
        starts = {(start - 1 + step) % length + 1 for start in machine.starts or () for step in steps}
        return msgspec.structs.replace(machine, starts=tuple(sorted(starts)))

    last = trials.as_given
    series = [_Step(f"Unchanged{_GIVEN}", "given", last)]
    for by in _WIDENINGS:
        wider = changed_plant(plant, machines=[widened(machine, by) for machine in plant.machines])
        last = trials.measures.better(last, trials.solve(wider, last))
        series.append(_Step(f"{counted(by, 'period')} wider", f"wider-{by}", last))
        if not any(_has_window(wider, machine) for machine in wider.machines):
            break
    return series


def _scaled_tolerances(trials: Trials, jobs: JobList) -> list[_Step]:
    """Each step allows all that the one before did, so its plan stands unless a better is found."""
    rules = in_force(jobs.rules)
    steps = {
        (_scaled(rules.tolerance_early, factor, 0.5), _scaled(rules.tolerance_late, factor, 0.1)): factor
        for factor in _FACTORS
    }
    series: list[_Step] = []
    for (early, late), factor in sorted(steps.items(), key=lambda step: step[1]):
        variant = jobs if factor == 1 else jobs.with_rules(tolerance_early=early, tolerance_late=late)
        start = trials.judge(variant, series[-1].trial) if series else None
        if factor == 1:
            trial = trials.improve_as_given(start) if start else trials.as_given
        else:
            try:
                trial = trials.solve(variant, start)
            except InputError:
                # Less tolerance may leave a rule that cannot hold.
                if factor > 1:
                    raise
                continue
            trial = trials.measures.better(start, trial) if start else trial
        label = f"{_worded(early)} / {_worded(late)}{_GIVEN if factor == 1 else ''}"
        series.append(_Step(label, "given" if factor == 1 else f"x{factor:g}", trial))
    return series


def _scaled(tolerance: Tolerance, factor: float, usual: float) -> Tolerance:
    """No multiple of nothing is more, so a tolerance of zero grows by the usual one instead."""
    if factor > 1 and not (tolerance.share or tolerance.days):
        return Tolerance(min(1.0, usual * (factor - 1)))
    return Tolerance(min(tolerance.share * factor, max(1.0, tolerance.share)), tolerance.days * factor)


def _worded(tolerance: Tolerance) -> str:
    return f"{figure(tolerance.days)} days" if tolerance.days else f"{figure(100 * tolerance.share)}%"


def _finding(widest: str, given: float, uneven: float) -> str:
    if uneven > 1.01 * given:
        return f"The most tolerance tried ({widest}) goes to overload or to cheaper stops, not to level work."
    if uneven >= 0.99 * given:
        return f"More tolerance buys little: the most tried ({widest}) cuts unevenness by under 1%."
    return f"The most tolerance tried ({widest}) cuts unevenness by a further {percent(1 - uneven / given)}."
