"""SCIP on a convex model, with one squared deviation per resource and period, centred and scaled."""

from typing import Any

import numpy as np
from pyscipopt import Model, quicksum
from pyscipopt.scip import PY_SCIP_EVENTTYPE

from bench.arrays import Arrays
from bench.peers.assignment import sharers, staggered
from bench.recorder import Recorder


def run(arrays: Arrays, seconds: float, seed: int, recorder: Recorder) -> None:
    model = Model()
    model.hideOutput()
    first = staggered(arrays)
    values: list[tuple[Any, float]] = []  # of every variable, in the first plan

    def variable(value: float, **options: Any) -> Any:
        values.append((model.addVar(**options), float(value)))
        return values[-1][0]

    chosen = [
        {start: variable(start == first[m], vtype="B") for start in arrays.allowed_starts(m).tolist()}
        for m in range(arrays.machines)
    ]
    for options in chosen:
        model.addCons(quicksum(options.values()) == 1)
    scales, groups = arrays.scales.tolist(), sharers(arrays)
    shares = []
    for (_, start), machines in groups.items():
        shares.append(variable(sum(scales[m] for m in machines if first[m] == start)))
        model.addCons(quicksum(scales[m] * chosen[m][start] for m in machines) == shares[-1])

    rows = arrays.windows()[tuple(np.transpose(list(groups)))]
    loads = arrays.loads(np.array(first))
    spreads = np.sqrt(arrays.random_variance() / arrays.machines)
    spreads[spreads == 0] = 1
    weights = arrays.weights * spreads**2 / (arrays.weights @ spreads**2 or 1)
    for (resource, period), load in np.ndenumerate(loads):
        mean, spread = loads[resource].mean(), spreads[resource]
        room = (arrays.capacity[resource, period] - mean) / spread
        deviation = variable((load - mean) / spread, lb=None, ub=room if np.isfinite(room) else None)
        amounts = rows[:, resource, period] / spread
        work = quicksum(float(amounts[index]) * shares[index] for index in np.flatnonzero(amounts))
        model.addCons(work - deviation == (mean - arrays.base[resource, period]) / spread)
        square = variable(((load - mean) / spread) ** 2, obj=weights[resource])
        model.addCons(deviation * deviation <= square)

    warm = model.createSol()
    for known, value in values:
        model.setSolVal(warm, known, value)
    model.addSol(warm)

    def note_best(*_: object) -> None:
        found, best = recorder.seconds, model.getBestSol()
        assert best is not None
        recorder.note([max(options, key=lambda start: best[options[start]]) for options in chosen], found)

    model.attachEventHandlerCallback(note_best, [PY_SCIP_EVENTTYPE.BESTSOLFOUND])
    model.setParams({"limits/time": seconds, "randomization/randomseedshift": seed})
    recorder.start()
    recorder.note(first)
    model.optimize()
