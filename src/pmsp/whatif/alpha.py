"""How does level labour trade against level spending?"""

from collections.abc import Sequence

import numpy as np

from pmsp.base.errors import InputError
from pmsp.base.wording import figure
from pmsp.jobs.job_list import JobList
from pmsp.model.problem import Floats
from pmsp.plants.plant import Plant
from pmsp.results.sources import model_of
from pmsp.whatif.answer import UNEVENNESS_AXIS, Answer
from pmsp.whatif.measures import Row, with_broken_rules
from pmsp.whatif.trial import Trial
from pmsp.whatif.trials import Trials

_ALPHAS = (0, 0.25, 0.5, 0.75, 1)
_ENDS = {0.0: " (cost only)", 1.0: " (labour only)"}
_LABOUR, _SPENDING = "Labour unevenness", "Spending unevenness"
_NO_TRADE = Answer("This does not apply: it needs both work and a cost to set against it.")


def ask(trials: Trials, unweighted: Plant | JobList | None = None) -> Answer:
    """`unweighted` is the source before the user's own alpha, if there is one."""
    source, measures = unweighted or trials.source, trials.measures
    try:
        variants = {alpha: source.with_alpha(alpha) for alpha in _ALPHAS}
        weights = {
            alpha: model_of(each).aiming_at(measures.objective).weights for alpha, each in variants.items()
        }
    except InputError:
        return _NO_TRADE
    labour, spending = weights[1], weights[0]
    if not labour.any() or not spending.any() or np.array_equal(labour, spending):
        return _NO_TRADE
    pool = [trials.as_given]

    def best_for(weights: Floats) -> Trial:
        """Choosing every row from one pool of plans makes the trade run one way."""
        return min(pool, key=lambda t: (measures.rank(t, weights), measures.level(t, labour + spending)))

    for alpha in sorted(_ALPHAS, key=lambda alpha: abs(alpha - 0.5)):
        if not np.array_equal(weights[alpha], measures.weights):
            pool.append(trials.solve(variants[alpha], best_for(weights[alpha])))

    rows: list[Row] = []
    chosen = {alpha: best_for(weights[alpha]) for alpha in _ALPHAS}
    for alpha, trial in chosen.items():
        row: Row = {"Alpha": f"{alpha:g}" + _ENDS.get(alpha, ""), "Moved": trial.moved}
        row |= {_LABOUR: measures.unevenness(trial, labour), _SPENDING: measures.unevenness(trial, spending)}
        rows.append(row | measures.peaks(trial) | measures.costs(trial))
    rows = with_broken_rules(rows, list(chosen.values()))
    plans = {f"alpha-{alpha:g}": trial for alpha, trial in chosen.items()}
    notes = (measures.unevenness_is, *measures.people_are)
    finding = _finding(rows)
    if measures.stops_come_first:
        finding += " The cheapest stops come first: a --downtime-weight would leave alpha more to decide."
    return Answer(finding, rows, (_LABOUR, _SPENDING), UNEVENNESS_AXIS, notes, plans, "run with --alpha A")


def _finding(rows: Sequence[Row]) -> str:
    labour, spending = (
        [figure(float(row[key])) for row in (rows[0], rows[-1])] for key in (_LABOUR, _SPENDING)
    )
    if labour[0] == labour[1] and spending[0] == spending[1]:
        return "There is no trade to make: every alpha tried levels labour and spending alike."
    return (
        f"From alpha 0 to 1, labour's unevenness goes from {labour[0]} to {labour[1]}, "
        f"and spending's from {spending[0]} to {spending[1]}."
    )
