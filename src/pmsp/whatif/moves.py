"""How level can we get by moving only a few assets?"""

import math
from collections.abc import Sequence
from dataclasses import replace

import msgspec

from pmsp.base.wording import counted, figure, percent
from pmsp.model.problem import Model
from pmsp.plants.plant import Plant, changed_plant
from pmsp.results.sources import model_of
from pmsp.whatif.answer import UNEVENNESS_AXIS, Answer, limits_met, production_lost
from pmsp.whatif.measures import UNEVENNESS, Row, with_broken_rules
from pmsp.whatif.trial import Trial
from pmsp.whatif.trials import Trials

_USUAL = (10, 25, 50, 100)


def ask(trials: Trials, limits: Sequence[int] | None = None) -> Answer:
    """A row for each limit on moves, between the source as it stands and the plan with no limit."""
    source, measures, recipe = trials.source, trials.measures, "run with --max-moves N"
    if isinstance(source, Plant) and (model_of(source).current < 0).all():
        starts = model_of(source).starts_of(model_of(source).options_before())
        machines = [msgspec.structs.replace(each, current=starts[each.name]) for each in source.machines]
        source, recipe = changed_plant(source, machines=machines), f'give each machine "current": 1, {recipe}'
    model = model_of(source)
    placed = int((model.current >= 0).sum())
    if not placed:
        return Answer("This does not apply: no job has a due date to move from.")
    noun = "job" if any(freedom.job for freedom in trials.schedule.freedoms) else "asset"
    forced = _forced_moves(model)
    series: dict[int, Trial] = {}
    last: Trial | None = None
    for limit in sorted({max(limit, forced) for limit in limits or _usual_limits(placed)}):
        trial = trials.solve(source, last, max_moves=limit)
        last = series[limit] = measures.better(last, trial) if last else trial
    free = trials.improve_as_given(last) if last else trials.as_given

    before = measures.before
    if any(trial.broken_rules for trial in (*series.values(), free)):
        before = replace(before, broken_rules=trials.rules_broken_before())
    shown = {"None (before)": before} | {f"{n:,}": t for n, t in series.items()} | {"Any number": free}
    rows: list[Row] = [
        {f"{noun.capitalize()}s that may move": label, **measures.figures(trial)}
        for label, trial in shown.items()
    ]
    rows = with_broken_rules(rows, list(shown.values()))
    notes = []
    if any(order.overdue for order in trials.schedule.work_orders):
        notes.append("Planning an overdue job first does not count as a move.")
    if unplaced := model.machines - placed:
        notes.append(f"Not counted as moved: {counted(unplaced, noun)} with no date or start yet.")
    if forced:
        notes.append(f"{counted(forced, noun)} must move in every plan, since staying would break a rule.")
    if any(trial.moved > limit for limit, trial in series.items()):
        notes.append("A row moves more than its limit where a rule forces that.")
    notes += [measures.unevenness_is, *measures.people_are]
    plans = {f"moves-{limit}": trial for limit, trial in series.items()} | {"moves-any": free}
    finding = _finding(rows, noun)
    if measures.stops_come_first and free.lost_production != before.lost_production:
        finding = (
            f"Moves go to cheaper stops first, and unevenness ends at {figure(float(rows[-1][UNEVENNESS]))}."
        )
    finding += production_lost(rows[0], rows[-1]) + limits_met(rows)
    return Answer(finding, rows, (UNEVENNESS,), UNEVENNESS_AXIS, tuple(notes), plans, recipe)


def _usual_limits(placed: int) -> list[int]:
    """A small plant gets steps of its own size."""
    fitting = [limit for limit in _USUAL if limit < placed]
    steps = fitting if len(fitting) > 1 else [math.ceil(placed * share) for share in (0.1, 0.25, 0.5)]
    return [limit for limit in steps if limit < placed]


def _forced_moves(model: Model) -> int:
    current = enumerate(model.current.tolist())
    return sum(option >= 0 and option not in model.allowed_options(machine) for machine, option in current)


def _finding(rows: Sequence[Row], noun: str) -> str:
    before, *limited, free = (float(row[UNEVENNESS]) for row in rows)
    if free >= before:
        return "No plan within the rules was found that is more level than before."
    everything = f"{counted(int(rows[-1]['Moved']), noun)} cuts unevenness by {percent(1 - free / before)}"
    # A row may be more level than the last, which cuts overload first.
    shares = [min(1.0, (before - value) / (before - free)) for value in limited]
    if not any(share > 0 for share in shares):
        return f"Moving {everything}."
    telling = next((index for index, share in enumerate(shares) if share >= 0.5), len(shares) - 1)
    some = counted(int(rows[telling + 1]["Moved"]), noun)
    return f"Moving {everything}. Moving only {some} brings {percent(shares[telling])} of that gain."
