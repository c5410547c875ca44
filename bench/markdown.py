"""Tables ready to paste into the docs."""

import math
from collections.abc import Iterable, Sequence

Rank = tuple[float, float]  # (overload, objective): lower is better
NO_PLAN: Rank = (math.inf, math.inf)


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = ["| " + " | ".join(map(_cell, row)) + " |" for row in (header, *rows)]
    return "\n".join([lines[0], "|" + "---|" * len(header), *lines[1:]])


def number(value: float) -> str:
    return f"{value:,.0f}" if abs(value) >= 1000 else f"{value:.4g}"


def duration(seconds: float) -> str:
    if math.isinf(seconds):
        return "not reached"
    return f"{seconds:.3g} s" if seconds >= 0.1 else f"{1000 * seconds:.3g} ms"


def quality(rank: Rank) -> str:
    if rank == NO_PLAN:
        return "no plan"
    overload, objective = rank
    return number(objective) + (f" (over by {number(overload)})" if overload else "")


def _cell(value: object) -> str:
    if isinstance(value, bool):
        return "met" if value else "**missed**"
    return number(value) if isinstance(value, int | float) else str(value)
