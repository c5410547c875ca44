"""How does level labour trade against level spending?"""

from collections.abc import Sequence

import numpy as np

from pmsp.base.errors import InputError
from pmsp.base.wording import figure
from pmsp.jobs.job_list import JobList
from pmsp.model.problem import Floats
from pmsp.plants.plant import Plant
from pmsp.whatif.answer import UNEVENNESS_AXIS, Answer
from pmsp.whatif.trials import Row, Trial, Trials

_ALPHAS = (0, 0.25, 0.5, 0.75, 1)
_ENDS = {0.0: " (cost only)", 1.0: " (labour only)"}
_LABOUR, _SPENDING = "Labour unevenness", "Spending unevenness"
_NO_TRADE = Answer("This does not apply: it needs both work and a cost to set against it.")


def ask(trials: Trials, unweighted: Plant | JobList | None = None) -> Answer:
    """`unweighted` is the source before the user's own alpha, if there is one."""
    source = unweighted or trials.source
    try:
        labour, spending = (trials.model_of(source.with_alpha(end)).weights for end in (1, 0))
    except InputError:
        return _NO_TRADE
    if not labour.any() or not spending.any() or np.array_equal(labour, spending):
        return _NO_TRADE
    pool = [trials.as_given]

    def best_for(weights: Floats) -> Trial:
        """Choosing every row from one pool of plans makes the trade run one way."""
        return min(
            pool,
            key=lambda t: (
                t.score.rank[0],
                trials.weighted(t, weights),
                trials.weighted(t, labour + spending),
            ),
        )

    variants = {alpha: source.with_alpha(alpha) for alpha in _ALPHAS}
    weights = {alpha: trials.model_of(variant).weights for alpha, variant in variants.items()}
    for alpha in sorted(_ALPHAS, key=lambda alpha: abs(alpha - 0.5)):
        if not np.array_equal(weights[alpha], trials.model_of(trials.source).weights):
            pool.append(trials.solve(variants[alpha], best_for(weights[alpha]).starts))

    rows: list[Row] = []
    chosen = {alpha: best_for(weights[alpha]) for alpha in _ALPHAS}
    for alpha, trial in chosen.items():
        label = f"{alpha:g}" + _ENDS.get(alpha, "")
        trade: Row = {
            _LABOUR: trials.unevenness(trial, labour),
            _SPENDING: trials.unevenness(trial, spending),
        }
        rows.append({"Alpha": label} | trade | trials.peaks(trial) | trials.overload(trial))
    plans = {f"alpha-{alpha:g}": trial for alpha, trial in chosen.items()}
    notes = (trials.unevenness_is,)
    return Answer(
        _finding(rows), rows, (_LABOUR, _SPENDING), UNEVENNESS_AXIS, notes, plans, "run with --alpha A"
    )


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
