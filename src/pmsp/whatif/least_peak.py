"""A peak that no plan can go below, for each resource by itself."""

from functools import cache

import numpy as np

from pmsp.model import Floats, Model


def least_peaks(model: Model, resources: list[int], presence: Floats) -> Floats:
    """Lower bounds on the highest load / presence, over the periods where presence is not zero.

    Whatever its option, a machine puts some least load into each period, each first k periods and each
    last k; and it makes some least peak alone. A span's load over its presence bounds the peak within it.
    """
    at_work = presence > 0

    def spans(load: Floats) -> Floats:
        return np.hstack([load, load.cumsum(axis=1), load[:, ::-1].cumsum(axis=1)])

    room = np.where(spans(presence) > 0, spans(presence), np.inf)

    def least(pattern: int, options: tuple[int, ...]) -> tuple[Floats, Floats]:
        in_spans, peak = np.full(room.shape, np.inf), np.full(len(room), np.inf)
        for option in options:
            load = spans(model.option_load(pattern, option)[resources] * at_work)
            in_spans, peak = np.minimum(in_spans, load), np.minimum(peak, (load / room).max(axis=1))
        return in_spans, peak

    # Only cycles are shared between machines.
    least_of = cache(least) if len(model.cycles) else least
    forced, alone = spans(model.base[resources] * at_work), np.zeros(len(room))
    for machine, (pattern, scale) in enumerate(zip(model.patterns.tolist(), model.scales, strict=True)):
        in_spans, peak = least_of(pattern, tuple(model.allowed_options(machine).tolist()))
        forced += scale * in_spans
        alone = np.maximum(alone, scale * peak)
    bounds: Floats = np.maximum((forced / room).max(axis=1), alone)
    return bounds
