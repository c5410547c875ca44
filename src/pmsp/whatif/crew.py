"""What is the smallest crew per craft that can do the work?"""

import numpy as np

from pmsp.base.wording import counted, figure
from pmsp.model.problem import Ints
from pmsp.whatif.answer import Answer, production_lost
from pmsp.whatif.least_crew import proven_least
from pmsp.whatif.measures import Row
from pmsp.whatif.staffing import PeriodCrew, Staffing
from pmsp.whatif.trial import Trial
from pmsp.whatif.trials import Trials

_SPARE_ATTEMPTS = 6


def ask(trials: Trials) -> Answer:
    """A row for each craft: the people it needs before, in the level plan, and at the least."""
    staffing = Staffing(trials.source, trials.measures.workforce)
    crafts = staffing.crews
    if not crafts:
        return Answer("This does not apply: the work has no hours to turn into people.")
    before, levelled = staffing.needed(trials.measures.before), staffing.needed(trials.as_given)
    proofs = [proven_least(trials, *pair) for pair in zip(crafts, levelled.tolist(), strict=True)]
    floor = np.array([least for least, _ in proofs], np.int32)
    best = _shrink(trials, staffing, floor)
    smallest = staffing.needed(best)
    rows: list[Row] = [
        {
            "Craft": craft.name,
            "Before": int(before[n]),
            "Level plan": int(levelled[n]),
            "Smallest found": int(smallest[n]),
            "Proven least": int(floor[n]),
            "Peak hours": next(max(each.after) for each in best.resources if each.name == craft.name),
        }
        for n, craft in enumerate(crafts)
    ]
    proof = f"Fewer than {floor.sum():,} cannot." if smallest.sum() > floor.sum() else "No smaller crew can."
    finding = (
        f"{counted(int(smallest.sum()), 'person', 'people')} can do the work, "
        f"against {before.sum():,} before. {proof}"
    )
    finding += production_lost(*(trials.measures.costs(trial) for trial in (trials.as_given, best)))
    notes = [
        f"{craft.name}, why not {least - 1:,}: {why}"
        for craft, (least, why) in zip(crafts, proofs, strict=True)
        if least > 1
    ]
    notes += _price(trials, staffing, best) + _assumptions(trials, staffing)
    charted = ("Before", "Smallest found")
    return Answer(finding, rows, charted, "People", tuple(notes), {"crew": best}, staffing.recipe(smallest))


def _shrink(trials: Trials, staffing: Staffing, floor: Ints) -> Trial:
    """Try every craft's proven least at once; then halve the widest range that is still open."""
    best, low = trials.as_given, floor.copy()
    allowed_overload = staffing.other_overload(best) + 1e-6
    for attempt in range(len(floor) + _SPARE_ATTEMPTS):
        crew = staffing.needed(best)
        if (crew <= low).all():
            break
        craft = int(np.argmax(crew - low))
        target = crew.copy() if attempt else floor.copy()
        if attempt:
            target[craft] = (low[craft] + crew[craft]) // 2
        trial = trials.solve(staffing.variant(target), best)
        needed = staffing.needed(trial)
        sound = trial.broken_rules <= best.broken_rules and staffing.other_overload(trial) <= allowed_overload
        if sound and needed.sum() < crew.sum():
            best = trial
        one_craft_asked = np.count_nonzero(target < crew) == 1
        if one_craft_asked and staffing.needed(best)[craft] > target[craft]:
            low[craft] = target[craft] + 1
    return best


def _price(trials: Trials, staffing: Staffing, best: Trial) -> list[str]:
    measures, given = trials.measures, trials.as_given
    old, new = (figure(measures.unevenness(trial, measures.weights)) for trial in (given, best))
    price = f"That plan moves {counted(best.moved, 'asset')} and has an unevenness of {new}"
    if best.lost_production is not None:
        price += f", with {figure(best.lost_production)} of lost production"
    if best is not given:
        lost = "" if given.lost_production is None else f" and {figure(given.lost_production)}"
        price += f" (the plan as given: {given.moved:,}{', ' if lost else ' and '}{old}{lost})"
    if (overload := staffing.other_overload(best)) > 1e-6:
        return [
            f"{price}. It is still {figure(overload)} over a budget, a closed period or another such limit."
        ]
    return [f"{price}. Nothing is over capacity with these crews."]


def _assumptions(trials: Trials, staffing: Staffing) -> list[str]:
    notes = ["Crafts do not cover for each other. The smallest crews found all belong to one plan."]
    if by_period := [crew for crew in staffing.crews if isinstance(crew, PeriodCrew)]:
        notes.append(f"Assumes {trials.measures.workforce.rule}, and that any number can share a job.")
    if any(np.isfinite(staffing.capacities[crew.name]).any() for crew in by_period):
        notes.append(
            "The crew takes the place of the capacities given. Where a capacity dips below its usual value, "
            "the same share of the crew is taken to be away."
        )
    if len(by_period) < len(staffing.crews):
        notes.append(
            "A craft of the crew table must fit every single day, with its absences as they are. "
            "So it may need more people here than its busiest week alone would."
        )
    return notes
