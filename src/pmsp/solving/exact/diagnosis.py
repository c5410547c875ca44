"""What to tell a planner whose plan is over its limits."""

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from pmsp import _core
from pmsp.base.findings import Finding
from pmsp.base.wording import figure, listed
from pmsp.model.problem import Floats, Ints, Model
from pmsp.solving import engine
from pmsp.solving.bounds.lower_bounds import LUMP_WORK
from pmsp.solving.bounds.obstacles import Obstacles, limits_of
from pmsp.solving.exact.branching import can_branch
from pmsp.solving.verdicts import Wording
from pmsp.solving.watch import Watch

# Of the time limit, for each of the three steps that search.
_TIME_SHARE = 0.03
# Cells that the branch and bound may look at.
_BRANCHING_WORK = 5_000_000
_SWEEPS_FOR_EXTRA = 20


@dataclass(frozen=True, eq=False)
class Diagnosis:
    """Sentences for the planner, and figures for the plan file."""

    notes: tuple[str, ...]
    details: dict[str, Any]
    feasible_plan: Ints | None = None  # found on the way, after all


def diagnose(
    model: Model,
    problem: _core.Problem,
    options: Ints,
    wording: Wording,
    watch: Watch,
    *,
    proven: bool = False,
) -> Diagnosis:
    """Say whether a feasible plan exists, why this one is overloaded, and what capacity would do.

    `options` is the least overloaded plan found. `proven` says that no plan is feasible.
    """
    excess = _excess(model, problem, options)
    obstacles = Obstacles(model, problem, wording)
    reasons = obstacles.find(excess > 0, watch, watch.share(_TIME_SHARE))
    lumps = _core.lump_bound(problem, LUMP_WORK)
    proven = proven or bool(reasons) or (lumps is not None and lumps.overload > 0)
    found = options
    if not proven and not watch.interrupted and can_branch(model):
        found, _, proven = _core.search_tree(
            problem,
            options,
            target=-math.inf,
            feasible_only=True,
            nodes=_BRANCHING_WORK // model.base.size,
            seconds=watch.share(_TIME_SHARE),
            report=watch.quietly,
        )
    extra = _excess(model, problem, found)
    if extra.any() and not watch.interrupted:
        flattest = _flatten_excess(model, found, extra, watch)
        if (flatter := _excess(model, problem, flattest)).max(axis=1).sum() < extra.max(axis=1).sum():
            found, extra = flattest, flatter
    if not extra.any():
        return Diagnosis((Finding("fitting_plan_exists"),), {"infeasibility": "disproven"}, found)

    verdict = "No plan can meet the limits: this is proven." if proven else Finding("fitting_plan_unproven")
    where = (
        f"This plan is over the limit for {obstacles.places(excess > 0)}. "
        f"Most work there comes from {obstacles.culprits((excess > 0).astype(float), options)}."
    )
    raises = {
        name: float(amount)
        for name, amount in zip(model.resource_names, extra.max(axis=1), strict=True)
        if amount
    }
    notes = (verdict, *(reasons or [where]), _remedy(model, excess, raises, wording))
    return Diagnosis(notes, {"infeasibility": "proven" if proven else "not proven", "extra_capacity": raises})


def _excess(model: Model, problem: _core.Problem, options: Ints) -> Floats:
    loads = _core.loads(problem, options)
    return np.where(loads > limits_of(model), loads - model.capacity, 0)


def _flatten_excess(model: Model, options: Ints, excess: Floats, watch: Watch) -> Ints:
    """Search for the least peak of load less capacity, on the resources that are over."""
    over = excess.max(axis=1) > 0
    limited = np.isfinite(model.capacity)
    # Capacity turns into base load. Periods without a limit get none, and lie far below the rest.
    ceiling = np.where(limited, model.capacity, 0).max(axis=1, keepdims=True)
    ceiling = np.where(
        limited.all(axis=1, keepdims=True), ceiling, 4 * (ceiling + excess.max(axis=1, keepdims=True))
    )
    shifted = np.where(limited, model.base + (ceiling - model.capacity).clip(0), 0)
    flattened = replace(
        model,
        objective="peak",
        weights=over.astype(float),
        base=np.where(over[:, None], shifted, model.base),
        capacity=np.where(over[:, None], np.inf, model.capacity),
    )
    request = watch.stage(
        time=watch.share(_TIME_SHARE),
        iterations=_SWEEPS_FOR_EXTRA,
        patience=None,
        initial=options,
        progress=watch.quietly,
    )
    return engine.search(flattened, "auto", request).options


def _remedy(model: Model, excess: Floats, raises: dict[str, float], wording: Wording) -> str:
    def amount(resource: str, value: float) -> str:
        return wording.work(figure(value, math.ceil), resource)

    each = listed([amount(name, value) for name, value in raises.items()])
    in_all = listed(
        [
            amount(name, total)
            for name, total in zip(model.resource_names, excess.sum(axis=1), strict=True)
            if total
        ]
    )
    return (
        f"The smallest extra capacity found that makes a plan possible is {each} in every {wording.period}; "
        f"or, added only where this plan is over, {in_all} in all."
    )
