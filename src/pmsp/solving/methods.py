"""Every method, with what can be proven about its plan."""

from dataclasses import replace

import numpy as np

from pmsp import _core
from pmsp.base import choices
from pmsp.base.errors import NoPlanError
from pmsp.model.problem import Ints, Model
from pmsp.solving.attempt import Solving
from pmsp.solving.bounds.lower_bounds import Bounds, find_bounds
from pmsp.solving.exact.branching import Brancher, can_branch, digits_of_plans, option_counts
from pmsp.solving.exact.layout import Form, fits, require_fits
from pmsp.solving.exact.scip_run import ScipResult, Task, deadline_of, run_scip
from pmsp.solving.request import Outcome
from pmsp.solving.verdicts import Wording
from pmsp.solving.watch import Watch

# A proof can take for ever, so it has a limit even when the user gave none.
_DEFAULT_PROOF_SECONDS = 300.0
# A small plant is proven from a rough plan, in this many cells of work, before a full search would end.
_QUICK_WORK = 2_000_000
_QUICK_SWEEPS = 20
# The same for `auto`, up to 10 to the power of this many plans.
_TINY_WORK = 200_000
_MOST_DIGITS_OF_TINY = 8
# What the search for a first plan may take of a time limit.
_SEARCH_SHARE = 0.25
_SEARCH_SECONDS_PER_MACHINE = 0.02
_BOUND_EFFORT = 5.0
# Past 10 to the power of this many plans, SCIP's relaxations do better than the general native search.
_MOST_DIGITS_TO_BRANCH = 15

# By status, in SCIP's words.
_STOPS = {
    "timelimit": "the time limit",
    "userinterrupt": "the interruption",
    "totalnodelimit": "the limit on nodes (--iterations)",
    "memlimit": "the memory limit",
}


def run(model: Model, method: str, wording: Wording, watch: Watch) -> Outcome:
    solving = Solving(model, wording, watch)
    if method == "auto":
        outcome = _auto(solving)
    elif method in choices.SEARCHES:
        # No rescue: the plan stays the method's own, so that methods can be compared.
        outcome = solving.explained(solving.search(method), rescue=False)
    else:
        watch.limit = _DEFAULT_PROOF_SECONDS if watch.limit is None else watch.limit
        watch.clocked = True
        outcome = (
            _exact(solving) if method == "exact" else _paper(solving, "milp" if method == "milp" else "minlp")
        )
        if "memory_mb" not in outcome.details and solving.engine_bytes:
            outcome = replace(outcome, details=outcome.details | {"engine_bytes": solving.engine_bytes})
    return replace(outcome, interrupted=watch.interrupted)


def _auto(solving: Solving) -> Outcome:
    best = _best_if_tiny(solving)
    if best is None:
        bounds = find_bounds(solving.model, solving.problem, solving.watch)
    else:
        bounds = Bounds(0, solving.problem.score(best)[1], 0)
    # A limit on iterations promises the search's own plan.
    if best is None or solving.watch.request.iterations is not None:
        return solving.judged(solving.search(target=bounds.target), bounds)
    return solving.judged(solving.search(initial=best, iterations=0), bounds)


def _best_if_tiny(solving: Solving) -> Ints | None:
    """The optimal feasible plan, where proving it costs no more than a bound."""
    model, watch = solving.model, solving.watch
    if digits_of_plans(model) > _MOST_DIGITS_OF_TINY or model.machines * model.base.size > _TINY_WORK:
        return None
    first = solving.search(iterations=0, progress=watch.quietly).options
    brancher = Brancher(model, solving.problem, 0, watch, nodes=_TINY_WORK // model.base.size, tiny=True)
    best, complete = brancher.branch(first)
    return best if complete and solving.is_feasible(best) else None


def _paper(solving: Solving, form: Form) -> Outcome:
    require_fits(solving.model, form)
    cold = solving.watch.request.initial is None
    result = _scip(solving, form, None if cold else solving.search(iterations=0).options)
    plan = result.plan
    if result.status == "infeasible":
        plan = _first_plan(solving, Bounds(0, 0, 0))
    if plan is None:
        cause = _STOPS.get(result.status, f"it failed ({result.failure or result.status})")
        raise NoPlanError(
            f"SCIP found no plan for the {form} model before {cause}, after {solving.watch.elapsed:.1f} s. "
            "Give it more --time or a --warm-start, or use --method auto"
        )
    outcome = _judge_scip(solving, Outcome(options=plan), Bounds(0, 0, 0), result)
    return replace(outcome, notes=(*outcome.notes, _scip_summary(form, outcome, solving.watch)))


def _exact(solving: Solving) -> Outcome:
    model, watch = solving.model, solving.watch
    bounds = find_bounds(model, solving.problem, watch, _BOUND_EFFORT)
    if not can_branch(model) and not fits(model, "compact"):
        seconds = None if watch.request.time is None else watch.remaining
        outcome = solving.search(time=seconds, iterations=None, target=bounds.target)
        return _with_status(solving.judged(outcome, bounds), "toobig")

    plan = solving.search(iterations=_QUICK_SWEEPS, target=bounds.target).options
    brancher = Brancher(model, solving.problem, bounds.target, watch, nodes=watch.request.iterations)
    complete = False
    if can_branch(model) and not solving.meets(plan, bounds):
        plan, complete = brancher.branch(plan, _QUICK_WORK // model.base.size)
    if not complete and not watch.over and not solving.meets(plan, bounds):
        plan = min(plan, _first_plan(solving, bounds), key=solving.problem.score)
    if not complete and not watch.over and not solving.meets(plan, bounds):
        if _suits_scip(model, brancher):
            return _exact_by_scip(solving, plan, bounds)
        plan, complete = brancher.branch(plan)
    outcome = Outcome(options=plan, details={"prover": "branch and bound", "nodes": brancher.nodes})
    stop = "userinterrupt" if watch.interrupted else "timelimit" if watch.over else "totalnodelimit"
    return _with_status(solving.judged(outcome, bounds, complete=complete), stop)


def _suits_scip(model: Model, brancher: Brancher) -> bool:
    if not can_branch(model):
        return True
    return digits_of_plans(model) > _MOST_DIGITS_TO_BRANCH and fits(model, "compact") and not brancher.is_ring


def _exact_by_scip(solving: Solving, plan: Ints, bounds: Bounds) -> Outcome:
    outcome = solving.explained(Outcome(options=plan, details={"prover": "SCIP"}), rescue=True)
    if outcome.details.get("infeasibility") == "proven":
        return _with_status(
            solving.judged(replace(outcome, details=outcome.details | {"prover": "bound"}), bounds), ""
        )
    result = _scip(solving, "compact", outcome.options)
    plan = plan if result.plan is None else result.plan
    return _judge_scip(solving, Outcome(options=plan, details={"prover": "SCIP"}), bounds, result)


def _first_plan(solving: Solving, bounds: Bounds) -> Ints:
    watch = solving.watch
    seconds = None
    if watch.request.time is not None:
        wanted = _SEARCH_SECONDS_PER_MACHINE * solving.model.machines
        seconds = min(wanted, _SEARCH_SHARE * watch.request.time, watch.remaining or 0.0)
    return solving.search(time=seconds, iterations=None, target=bounds.target).options


def _scip(solving: Solving, form: Form, initial: Ints | None) -> ScipResult:
    model, watch = solving.model, solving.watch
    fixed = None
    if form == "compact" and initial is not None and _core.is_rotation_symmetric(solving.problem):
        fixed = int(model.scales.argmax())
        initial = ((initial - initial[fixed]) % option_counts(model)).astype(np.int32)
    task = Task(
        model=model,
        form=form,
        deadline=deadline_of(watch),
        nodes=watch.request.iterations,
        seed=watch.request.seed,
        initial=initial,
        fixed_machine=fixed,
    )
    return run_scip(task, solving.problem, watch)


def _judge_scip(solving: Solving, outcome: Outcome, bounds: Bounds, result: ScipResult) -> Outcome:
    bounds = replace(bounds, for_feasible=max(bounds.for_feasible, result.lower_bound))
    complete = result.optimal or (result.status == "infeasible" and not solving.is_feasible(outcome.options))
    outcome = solving.judged(
        replace(outcome, details=outcome.details | result.figures), bounds, complete=complete
    )
    return _with_status(outcome, result.status)


def _with_status(outcome: Outcome, stop: str) -> Outcome:
    """`stop` is why the search ended, which matters only if it proved nothing."""
    if outcome.optimal or outcome.details.get("infeasibility") == "proven":
        return replace(
            outcome, details=outcome.details | {"status": "optimal" if outcome.optimal else "infeasible"}
        )
    if stop in _STOPS:
        note = f"The proof was not finished before {_STOPS[stop]}."
    elif stop == "toobig":
        note = "This plant is too big to search for a proof, so the plan is that of --method auto."
    else:
        note = f"SCIP ended with the status '{stop}', which a check of its plan did not bear out as a proof."
        stop = "failed"
    return replace(outcome, notes=(*outcome.notes, note), details=outcome.details | {"status": stop})


def _scip_summary(form: Form, outcome: Outcome, watch: Watch) -> str:
    figures = outcome.details
    parts = [f"status {figures['status']}"]
    if "gap" in figures:
        parts.append(f"bound {outcome.lower_bound:,.10g}, gap {figures['gap']:.2%}")
    if "variables" in figures:
        parts.append(f"{figures['variables']:,} variables, {figures['constraints']:,} constraints")
    if "nodes" in figures:
        parts.append(f"{figures['nodes']:,} nodes, {figures['memory_mb']:,.0f} MB")
    return f"SCIP on the {form} model: {', '.join(parts)}, {watch.elapsed:.2f} s."
