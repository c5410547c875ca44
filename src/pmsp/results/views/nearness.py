"""How near a plan is to the best possible, claiming only what was proven."""

import math

import numpy as np

from pmsp.base.wording import percent
from pmsp.results.views.judged import Judged

# Past this the bound says little about the plan, and the share of the possible gain says more.
_TELLING_GAP = 0.25
_UNKNOWN = "Not known"


def nearness(plan: Judged) -> tuple[str, str]:
    """A verdict in a word or two, and the sentence behind it. Only an `optimal` plan is called the best."""
    verdict, sentence = _in_level(plan)
    if plan.schedule.lines and plan.feasible and not plan.optimal:
        return verdict, f"{sentence} This leaves lost production aside."
    return verdict, sentence


def _in_level(plan: Judged) -> tuple[str, str]:
    measure = "peak" if plan.minimised == "peak" else "spread"
    if sum(resource.weight > 0 for resource in plan.schedule.resources) > 1:
        measure = f"weighted {measure}"
    if not plan.feasible:
        return _UNKNOWN, "Plans are compared only once they meet every limit."
    if plan.optimal:
        return "The best", f"Proven: under these rules no plan has a lower {measure}."
    bound = 0.0 if plan.objective == 0 else plan.lower_bound
    if bound is None or math.isnan(plan.objective):
        return _UNKNOWN, "This run proved no limit on how good a plan can be."
    if bound >= plan.objective:
        return "At the bound", f"No plan has a lower {measure} per {plan.schedule.period}. No more is proven."
    score, bound = in_load_units(plan, plan.objective), in_load_units(plan, max(0.0, bound))
    gap = (score - bound) / score
    if gap <= _TELLING_GAP:
        # A promise is rounded up.
        scale = 100 if gap > 0.01 else 10_000
        most = percent(math.ceil(gap * scale) / scale)
        return f"Within {most}", f"Proven: no plan can cut the remaining {measure} by more than that."
    before = in_load_units(plan, _score_before(plan))
    if not before > score:
        return _UNKNOWN, f"A plan with up to {math.ceil(100 * gap)}% less {measure} was not ruled out."
    gained = math.floor(1000 * (before - score) / (before - bound)) / 10
    return f"{gained:g}% or more", f"of the possible cut in {measure} is achieved (proven)."


def in_load_units(plan: Judged, objective: float) -> float:
    """A variance as a spread, which is in hours and so can be pictured. A peak already is."""
    return objective if plan.minimised == "peak" else math.sqrt(objective)


def _score_before(plan: Judged) -> float:
    """NaN when the schedule's loads and weights are not the whole of the objective."""
    measure, resources = np.max if plan.minimised == "peak" else np.var, plan.schedule.resources
    before = sum(r.weight * float(measure(r.before)) for r in resources)
    after = sum(r.weight * float(measure(r.after)) for r in resources)
    return before if math.isclose(after, plan.objective, rel_tol=1e-6) else math.nan
