"""The bridge to the compiled engine."""

from dataclasses import asdict

import numpy as np

from pmsp import _core
from pmsp.base import limits
from pmsp.base.threads import available_threads
from pmsp.model.problem import NO_OPTION, Model
from pmsp.solving.request import Outcome, Progress, Request


def compile_model(model: Model) -> _core.Problem:
    """Copy a model into the engine. The result never changes, so searches and threads may share it."""
    return _core.Problem(
        weights=model.weights,
        base=model.base,
        capacity=model.capacity,
        operation_loads=model.cycles.operation_loads,
        cycle_steps=model.cycles.steps,
        cycle_offsets=model.cycles.offsets,
        calendar_offsets=model.calendars.offsets,
        row_offsets=model.calendars.row_offsets,
        cells=model.calendars.cells,
        amounts=model.calendars.amounts,
        patterns=model.patterns,
        scales=model.scales,
        allowed=model.allowed,
        allowed_offsets=model.allowed_offsets,
        current=model.current,
        peak=model.objective == "peak",
        max_moves=model.machines if model.max_moves is None else min(model.max_moves, model.machines),
    )


def search(model: Model, method: str, request: Request, problem: _core.Problem | None = None) -> Outcome:
    """Run one of `choices.SEARCHES`. The plan is never worse than the warm start.

    `problem` is the model, if it has been compiled already.
    """
    if method in ("ga", "memetic"):
        size = request.ga.population * (model.machines + 2 * model.base.size)
        limits.require_at_most(
            "population x (machines + 2 x resources x periods)", size, limits.POPULATION_CELLS
        )
    callback = request.progress

    def report(done: float, seconds: float, objective: float, feasible: bool) -> bool:
        return callback is not None and callback(Progress(done, seconds, objective, feasible)) is True

    result = _core.search(
        problem or compile_model(model),
        method,
        seconds=request.time,
        iterations=request.iterations,
        patience=request.patience,
        target=request.target,
        seed=request.seed,
        threads=request.threads or available_threads(),
        initial=np.full(model.machines, NO_OPTION, np.int32) if request.initial is None else request.initial,
        ga=_core.GaSettings(**asdict(request.ga)),
        report=report,
    )
    details = {"iterations": result.iterations, "engine_bytes": result.peak_bytes}
    return Outcome(options=result.options, interrupted=result.interrupted, details=details)
