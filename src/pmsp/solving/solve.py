"""From a plant or a job list to a plan, by any method."""

from collections.abc import Mapping
from dataclasses import replace
from time import perf_counter

from pmsp.base import choices
from pmsp.base.checks import require_choice, require_range
from pmsp.base.errors import InputError
from pmsp.base.files import naming
from pmsp.base.wording import listed
from pmsp.jobs.job_list import JobList, planning_of
from pmsp.jobs.planning import Planning
from pmsp.jobs.rules import in_force
from pmsp.model.problem import Ints, Model, Objective
from pmsp.model.scoring import score
from pmsp.results.checking import check, goes_by_dates
from pmsp.results.plan import Plan
from pmsp.results.replanning import history_of
from pmsp.results.sources import Source, model_of
from pmsp.solving import methods
from pmsp.solving.request import GaSettings, ProgressCallback, Request
from pmsp.solving.verdicts import Wording
from pmsp.solving.visits.stages import solve_job_list
from pmsp.solving.watch import watching


def solve(
    plant: Source,
    method: str = "auto",
    *,
    time: float | None = None,
    iterations: int | None = None,
    patience: int | None = None,
    seed: int = 0,
    threads: int | None = None,
    objective: Objective = "variance",
    initial: Plan | Mapping[str, int] | None = None,
    max_moves: int | None = None,
    keep_dates: bool | None = None,
    ga: GaSettings | None = None,
    progress: ProgressCallback | None = None,
) -> Plan:
    """Choose a start for every machine of a plant, or the days of every job of a job list.

    The search ends at the first limit that it meets. With none, it spends a budget of work that suits the
    input. Without `time`, one seed gives one plan on any number of threads. Ctrl-C ends it early with the
    best plan so far, and raises nothing.

    Args:
        plant: A `Plant` or a `JobList`.
        method: "auto" gives a proven `lower_bound`. "exact", "minlp" and "milp" run until they have a proof,
            for at most `time` (by default 300 s) and `iterations` nodes; the last two start cold unless given
            `initial`. For a job list the method shifts whole series, and single visits and days follow.
        time: A limit in seconds.
        iterations: A limit on generations, steps or sweeps.
        patience: Stop after this many iterations without a better plan. Single visits do not use it.
        seed: Of the random numbers.
        threads: By default all that are available.
        objective: "variance", or "peak" for the weighted sum of the highest loads.
        initial: A warm start: a plan, or starts by name. A job list's plan is the plan before: its visits
            keep their ids, and the list's dates say which were done. `iterations=0` gives it back as it is.
        max_moves: The most machines or assets that may leave their current start or their due dates; where
            dates are kept, those in `initial`, for a gain.
        keep_dates: Whether the dates of `initial` stay, as far as the rules allow. By default they do, but
            for a rigid list with no freeze, pins, crews, lines or readings.
        ga: The settings of "ga" and "memetic".
        progress: Called now and then with a `Progress`. Returning True stops the search.

    Returns:
        The best plan found. If none fits, that is the least overloaded one, and `feasible` is False.

    Raises:
        InputError: An argument is out of range, or the rules cannot hold.
        NoPlanError: "minlp" or "milp" found no plan at all.
    """
    require_choice("method", method, choices.METHODS)
    require_choice("objective", objective, choices.OBJECTIVES)
    require_range("max_moves", max_moves, 0, 10**9, whole=True)
    request = Request(
        time=time,
        iterations=iterations,
        patience=patience,
        seed=seed,
        threads=threads,
        ga=ga or GaSettings(),
        progress=progress,
    )
    if isinstance(plant, JobList) and isinstance(initial, Plan) and goes_by_dates(plant, initial):
        if iterations == 0 and max_moves is None and initial.rules is not None:
            same = check(plant, initial, objective=objective)
            if all(broken.rule != "visits" for broken in same.broken_rules):
                return same
        history = history_of(plant, initial)
        history.close()
        planning = Planning(history.listed, in_force(plant.rules), history, may_gain=bool(max_moves))
        has_rules = planning.needs_days or planning.rules.readings or planning.rules.freeze
        history.keeps_dates = bool(has_rules) if keep_dates is None else keep_dates
        return solve_job_list(plant, planning, method, request, objective, max_moves, initial)
    # A job list makes its model on first use. That is reading, so the clock starts after it.
    model = model_for(plant, objective, max_moves)
    if initial is not None:
        request = replace(request, initial=_warm_start(model, initial))
    if isinstance(plant, JobList):
        return solve_job_list(plant, planning_of(plant), method, request, objective, max_moves)
    return replace(solve_model(model, method, request), source=plant)


def solve_model(model: Model, method: str, request: Request) -> Plan:
    """Choose an option for every machine of `model`. The plan has no source, and so no work orders."""
    began = perf_counter()
    with watching(request, began) as watch:
        outcome = methods.run(model, method, Wording.of(model), watch)
        result = score(model, outcome.options)
    # The engine's sums differ from the scorer's in their last digits.
    bound = None if outcome.lower_bound is None else min(outcome.lower_bound, result.objective)
    return Plan(
        starts=model.starts_of(outcome.options),
        objective=result.objective,
        feasible=result.feasible,
        method=method,
        seed=int(request.seed),
        minimised=model.objective,
        lower_bound=bound,
        optimal=outcome.optimal and result.feasible,
        interrupted=outcome.interrupted,
        seconds=perf_counter() - began,
        notes=outcome.notes,
        overloads=result.overloads,
        details=outcome.details | ({} if model.max_moves is None else {"max_moves": int(model.max_moves)}),
    )


def model_for(plant: Source, objective: Objective, max_moves: int | None) -> Model:
    """The model of starts or series, aimed at `objective`. Raises `InputError` if `max_moves` cannot hold."""
    require_choice("objective", objective, choices.OBJECTIVES)
    require_range("max_moves", max_moves, 0, 10**9, whole=True)
    model = model_of(plant).aiming_at(objective, max_moves)
    if not (isinstance(plant, JobList) and planning_of(plant).is_single.any()):
        _require_moves_possible(model)
    return model


def _warm_start(model: Model, initial: Plan | Mapping[str, int]) -> Ints:
    """Machines that have left the plant since the plan was made are passed over."""
    starts = initial.starts if isinstance(initial, Plan) else initial
    known = {name: starts[name] for name in model.machine_names if name in starts}
    with naming("warm start"):
        return model.options_of(known or starts)


def _require_moves_possible(model: Model) -> None:
    if model.max_moves is None:
        return
    if not (model.current >= 0).any():
        raise InputError("max_moves: nothing has a current start or due date to move from")
    forced = [
        model.machine_names[machine]
        for machine, option in enumerate(model.current.tolist())
        if option >= 0 and option not in model.allowed_options(machine)
    ]
    if len(forced) > model.max_moves:
        raise InputError(
            f"max_moves: {model.max_moves} is too few, since {len(forced)} cannot stay where they are "
            f"({listed(forced)})"
        )
