"""How level can we get by moving only a few assets?"""

import math
from collections.abc import Sequence

from pmsp.model import Model
from pmsp.views.wording import counted, percent
from pmsp.whatif.answer import Answer, Row
from pmsp.whatif.trials import UNEVENNESS, Trial, Trials, better

_USUAL = (10, 25, 50, 100)


def ask(trials: Trials, limits: Sequence[int] | None = None) -> Answer:
    model = trials.source._model
    placed = int((model.current >= 0).sum())
    if not placed:
        return Answer("This does not apply: nothing has a current start or due date to move from.")
    noun = "job" if any(freedom.job for freedom in trials.schedule.freedoms) else "asset"
    forced = _forced_moves(model)
    wanted = sorted(set(limits or _usual_limits(placed)))
    series = []
    last: Trial | None = None
    for limit in (limit for limit in wanted if limit >= forced):
        trial = trials.solve(trials.source, last.starts if last else None, max_moves=limit)
        last = better(last, trial) if last else trial
        series.append((f"{limit:,}", last))
    free = trials.as_given
    if last and better(free, last) is last:
        free = better(last, trials.solve(trials.source, last.starts))

    rows: list[Row] = [
        {f"{noun.capitalize()}s that may move": label, "Moved": trial.moved, **trials.figures(trial)}
        for label, trial in [("None (before)", trials.before), *series, ("Any number", free)]
    ]
    notes = [*trials.assumptions, "To get one of these plans, run with --max-moves N."]
    if wanted and wanted[0] < forced:
        notes.insert(0, f"No limit under {forced:,} can be met: so many may not stay where they are.")
    if unplaced := model.machines - placed:
        notes.insert(0, f"Not counted as moved: {counted(unplaced, noun)} with no date or start yet.")
    if any(order.overdue for order in trials.schedule.work_orders):
        notes.insert(0, "Planning an overdue job first does not count as a move.")
    return Answer(_finding(rows, noun), rows, (UNEVENNESS,), "Unevenness (before = 100)", tuple(notes))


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
        return "No move was found that makes the plan more level."
    everything = f"{counted(int(rows[-1]['Moved']), noun)} cuts unevenness by {percent(1 - free / before)}"
    shares = [(before - value) / (before - free) for value in limited]
    if not any(share > 0 for share in shares):
        return f"Moving {everything}."
    telling = next((index for index, share in enumerate(shares) if share >= 0.5), len(shares) - 1)
    some = counted(int(rows[telling + 1]["Moved"]), noun)
    return f"Moving {everything}. Moving only {some} brings {percent(shares[telling])} of that gain."
