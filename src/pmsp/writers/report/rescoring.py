"""A report must not repeat the claims of a plan file that was edited."""

import math
from dataclasses import replace

from pmsp.model.scoring import score
from pmsp.plants.plant import Plant
from pmsp.results.plan import Plan, options_in
from pmsp.results.sources import model_of


def rescored(plan: Plan) -> Plan:
    """A plant's plan with the figures that its starts give. It loses its proofs if those have changed."""
    if not isinstance(plan.source, Plant):
        return plan
    model = model_of(plan.source).aiming_at(plan.minimised)
    now = score(model, options_in(model, plan))
    if now.feasible == plan.feasible and math.isclose(now.objective, plan.objective, rel_tol=1e-9):
        return plan if now.overloads == plan.overloads else replace(plan, overloads=now.overloads)
    return replace(
        plan,
        objective=now.objective,
        feasible=now.feasible,
        overloads=now.overloads,
        lower_bound=None,
        optimal=False,
        details={},
        notes=("The plan file was changed after the search, so its figures were worked out again.",),
    )
