"""Every method, with what can be proven about its plan."""

from dataclasses import replace

import numpy as np

from pmsp import _core
from pmsp.base import choices
from pmsp.base.errors import NoPlanError
from pmsp.base.findings import Finding
from pmsp.model.problem import Ints, Model
from pmsp.solving.attempt import Attempt
from pmsp.solving.bounds.lower_bounds import Bounds, find_bounds, proven_optimum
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


def run(model: Model, method: str, wording: Wording, watch: Watch) -> Outcome:
    """Solve `model` by one of `choices.METHODS`, within the limits of `watch.request`.

    The outcome has a plan even if none is feasible or the solve was interrupted. `minlp` and `milp` raise
    `InputError` if their model is too big to build, and `NoPlanError` if SCIP finds no plan.
    """
    attempt = Attempt(model, wording, watch)
    if method == "auto":
        outcome = _auto(attempt)
    elif method in choices.SEARCHES:
        # No rescue: the plan stays the method's own, so that methods can be compared.
        outcome = attempt.explained(attempt.search(method), rescue=False)
    else:
        watch.limit = _DEFAULT_PROOF_SECONDS if watch.limit is None else watch.limit
        watch.clocked = True
        outcome = (
            _exact(attempt) if method == "exact" else _paper(attempt, "milp" if method == "milp" else "minlp")
        )
        if "memory_mb" not in outcome.details and attempt.engine_bytes:
            outcome = replace(outcome, details=outcome.details | {"engine_bytes": attempt.engine_bytes})
    return replace(outcome, interrupted=watch.interrupted)


def _auto(attempt: Attempt) -> Outcome:
    best = _best_if_tiny(attempt)
    if best is None:
        bounds = find_bounds(attempt.model, attempt.problem, attempt.watch)
    else:
        bounds = proven_optimum(attempt.model, attempt.problem, attempt.problem.score(best)[1])
    # A limit on iterations promises the search's own plan.
    if best is None or attempt.watch.request.iterations is not None:
        return attempt.judged(attempt.search(target=bounds.target), bounds)
    return attempt.judged(attempt.search(initial=best, iterations=0), bounds)


def _best_if_tiny(attempt: Attempt) -> Ints | None:
    """The optimal feasible plan, where proving it costs no more than a bound."""
    model, watch = attempt.model, attempt.watch
    if digits_of_plans(model) > _MOST_DIGITS_OF_TINY or model.machines * model.base.size > _TINY_WORK:
        return None
    first = attempt.search(iterations=0, progress=watch.quietly).options
    brancher = Brancher(model, attempt.problem, 0, watch, nodes=_TINY_WORK // model.base.size, tiny=True)
    best, complete = brancher.branch(first)
    return best if complete and attempt.is_feasible(best) else None


def _paper(attempt: Attempt, form: Form) -> Outcome:
    require_fits(attempt.model, form)
    cold = attempt.watch.request.initial is None
    result = _scip(attempt, form, None if cold else attempt.search(iterations=0).options)
    plan = result.plan
    if result.status == "infeasible":
        plan = _first_plan(attempt, Bounds(0, 0, 0))
    if plan is None:
        cause = _cause_of(result.status) or f"it failed ({result.failure or result.status})"
        raise NoPlanError(
            Finding("scip_found_nothing", form=form, cause=cause, seconds=attempt.watch.elapsed)
        )
    outcome = _judge_scip(attempt, Outcome(options=plan), Bounds(0, 0, 0), result)
    return replace(outcome, notes=(*outcome.notes, _scip_summary(form, outcome, attempt.watch)))


def _exact(attempt: Attempt) -> Outcome:
    model, watch = attempt.model, attempt.watch
    bounds = find_bounds(model, attempt.problem, watch, _BOUND_EFFORT)
    if not can_branch(model) and not fits(model, "compact"):
        seconds = None if watch.request.time is None else watch.remaining
        outcome = attempt.search(time=seconds, iterations=None, target=bounds.target)
        return _with_status(attempt.judged(outcome, bounds), "toobig")

    plan = attempt.search(iterations=_QUICK_SWEEPS, target=bounds.target).options
    brancher = Brancher(model, attempt.problem, bounds.target, watch, nodes=watch.request.iterations)
    complete = False
    if can_branch(model) and not attempt.meets(plan, bounds):
        plan, complete = brancher.branch(plan, _QUICK_WORK // model.base.size)
    if not complete and not watch.over and not attempt.meets(plan, bounds):
        plan = min(plan, _first_plan(attempt, bounds), key=attempt.problem.score)
    if not complete and not watch.over and not attempt.meets(plan, bounds):
        if _suits_scip(model, brancher):
            return _exact_by_scip(attempt, plan, bounds)
        plan, complete = brancher.branch(plan)
    outcome = Outcome(options=plan, details={"prover": "branch and bound", "nodes": brancher.nodes})
    stop = "userinterrupt" if watch.interrupted else "timelimit" if watch.over else "totalnodelimit"
    return _with_status(attempt.judged(outcome, bounds, complete=complete), stop)


def _suits_scip(model: Model, brancher: Brancher) -> bool:
    if not can_branch(model):
        return True
    return (
        digits_of_plans(model) > _MOST_DIGITS_TO_BRANCH
        and fits(model, "compact")
        and not brancher.shares_one_cycle
    )


def _exact_by_scip(attempt: Attempt, plan: Ints, bounds: Bounds) -> Outcome:
    outcome = attempt.explained(Outcome(options=plan, details={"prover": "SCIP"}), rescue=True)
    if outcome.details.get("infeasibility") == "proven":
        return _with_status(
            attempt.judged(replace(outcome, details=outcome.details | {"prover": "bound"}), bounds), ""
        )
    result = _scip(attempt, "compact", outcome.options)
    plan = plan if result.plan is None else result.plan
    return _judge_scip(attempt, Outcome(options=plan, details={"prover": "SCIP"}), bounds, result)


def _first_plan(attempt: Attempt, bounds: Bounds) -> Ints:
    watch = attempt.watch
    seconds = None
    if watch.request.time is not None:
        wanted = _SEARCH_SECONDS_PER_MACHINE * attempt.model.machines
        seconds = min(wanted, _SEARCH_SHARE * watch.request.time, watch.remaining or 0.0)
    return attempt.search(time=seconds, iterations=None, target=bounds.target).options


def _scip(attempt: Attempt, form: Form, initial: Ints | None) -> ScipResult:
    model, watch = attempt.model, attempt.watch
    fixed = None
    if form == "compact" and initial is not None and _core.is_rotation_symmetric(attempt.problem):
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
    return run_scip(task, attempt.problem, watch)


def _judge_scip(attempt: Attempt, outcome: Outcome, bounds: Bounds, result: ScipResult) -> Outcome:
    bounds = replace(bounds, for_feasible=max(bounds.for_feasible, result.lower_bound))
    complete = result.optimal or (result.status == "infeasible" and not attempt.is_feasible(outcome.options))
    outcome = attempt.judged(
        replace(outcome, details=outcome.details | result.figures), bounds, complete=complete
    )
    return _with_status(outcome, result.status)


def _cause_of(status: str) -> str | None:
    """The limit that ended a search, by its status in SCIP's words."""
    return {
        "timelimit": "the time limit",
        "userinterrupt": "the interruption",
        "totalnodelimit": Finding("node_limit"),
        "memlimit": "the memory limit",
    }.get(status)


def _with_status(outcome: Outcome, stop: str) -> Outcome:
    """`stop` is why the search ended, which matters only if it proved nothing."""
    if outcome.optimal or outcome.details.get("infeasibility") == "proven":
        return replace(
            outcome, details=outcome.details | {"status": "optimal" if outcome.optimal else "infeasible"}
        )
    note: str
    if cause := _cause_of(stop):
        note = Finding("proof_unfinished", cause=cause)
    elif stop == "toobig":
        note = Finding("too_big_to_prove")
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
