"""For each type of unit: how it fails, and at what age to replace it."""

import math
import numbers
from collections.abc import Iterable, Iterator, Sequence

import msgspec

from pmsp.base import limits
from pmsp.base.errors import InputError
from pmsp.base.wording import counted, figure, percent
from pmsp.reliability.lifetime import Lifetime
from pmsp.reliability.plot_points import Curve, cost_curve, observed_shares, share_limits
from pmsp.reliability.replacement import Costs, cheapest_age, cost_rate
from pmsp.reliability.weibull import Fit

ENOUGH_FAILURES = 10
_WORTHWHILE_SAVING = 0.01


class IntervalAdvice(msgspec.Struct, frozen=True, kw_only=True):
    """One type's Weibull fit and its cheapest replacement age. Ages are in the unit of the records.

    Limits are 95% confidence limits. Where the records allow no fit, every figure is None.

    Attributes:
        type: As the records name it.
        units: How many there are records of.
        failures: How many of them failed.
        planned_cost: As given.
        failure_cost: As given.
        verdict: The advice in one sentence.
        warnings: Why it should be taken with care, in whole sentences.
        shape: Above 1, units wear out. At 1 they fail at random, and below it mostly when new.
        scale: The age by which 63% have failed.
        interval: The replacement age with the least cost. None is to run to failure.
        cost_rate: The cost per unit of age if the advice is followed.
        run_to_failure_rate: The same with no planned replacement.
        saving: The share of that which the advice saves.
        shape_limits: The lower and the upper.
        scale_limits: The same.
        interval_limits: The same. None in place of a limit is to run to failure.
        points: The share of units seen to have failed by each age of failure.
        band: The lower and upper limits of the fitted share.
        curve: The cost rate for each replacement age.
    """

    type: str
    units: int
    failures: int
    planned_cost: float
    failure_cost: float
    verdict: str = ""
    warnings: list[str] = []
    shape: float | None = None
    scale: float | None = None
    interval: float | None = None
    cost_rate: float | None = None
    run_to_failure_rate: float | None = None
    saving: float | None = None
    shape_limits: tuple[float, float] | None = None
    scale_limits: tuple[float, float] | None = None
    interval_limits: tuple[float | None, float | None] | None = None
    points: Curve = msgspec.field(default_factory=Curve)
    band: tuple[Curve, Curve] | None = None
    curve: Curve = msgspec.field(default_factory=Curve)

    def figures(self) -> list[tuple[str, str, str]]:
        """The name, value and limits of each figure, rounded for reading. Empty if there is no fit."""
        if not (self.shape_limits and self.scale_limits and self.interval_limits):
            return []
        return [
            ("Shape", _shown(self.shape), " to ".join(map(_shown, self.shape_limits))),
            ("Scale", _shown(self.scale), " to ".join(map(_shown, self.scale_limits))),
            (
                "Cheapest age",
                _shown(self.interval),
                " to ".join(dict.fromkeys(map(_shown, self.interval_limits))),
            ),
            ("Cost per unit of age", _shown(self.cost_rate), ""),
            ("The same, run to failure", _shown(self.run_to_failure_rate), ""),
        ]


def advise_intervals(
    lifetimes: Iterable[Lifetime], *, planned_cost: float, failure_cost: float
) -> list[IntervalAdvice]:
    """Fit each type's lifetimes, and find the replacement age with the least cost per unit of age.

    It only advises: no job's interval changes.

    Args:
        lifetimes: Such as `read_side_table(path, "failures").rows`.
        planned_cost: Of one planned replacement.
        failure_cost: Of one replacement after a failure, all told: part, labour, damage and lost production.

    Returns:
        One for each type, in the order of their first records.

    Raises:
        InputError: A cost is not above 0, or there are no records.
    """
    for name, cost in (("planned-cost", planned_cost), ("failure-cost", failure_cost)):
        if not (isinstance(cost, numbers.Real) and 1 / limits.MAGNITUDE <= float(cost) <= limits.MAGNITUDE):
            raise InputError(f"{name}: expected a cost above 0, found {cost!r}")
    by_type: dict[str, list[Lifetime]] = {}
    for number, lifetime in enumerate(lifetimes, 1):
        if not isinstance(lifetime, Lifetime):
            raise InputError(f"lifetimes: item {number} is a {type(lifetime).__name__}, and not a Lifetime")
        by_type.setdefault(lifetime.type, []).append(lifetime)
    if not by_type:
        raise InputError("there are no records of failures")
    return [_advice(records, Costs(float(planned_cost), float(failure_cost))) for records in by_type.values()]


def _advice(records: Sequence[Lifetime], costs: Costs) -> IntervalAdvice:
    counts = IntervalAdvice(
        type=records[0].type,
        units=sum(each.count for each in records),
        failures=sum(each.count for each in records if each.failed),
        planned_cost=costs.planned,
        failure_cost=costs.failure,
    )
    if not (fit := Fit.of(records)):
        cause = "these ages do not settle a shape" if counts.failures else "no unit has failed"
        warning = f"No fit, as {cause}. A fair one takes {ENOUGH_FAILURES} failures, at different ages."
        return msgspec.structs.replace(counts, verdict="No advice.", warnings=[warning])
    age, ages = cheapest_age(fit.best, costs), [cheapest_age(each, costs) for each in fit.edge]
    rate, unplanned = cost_rate(fit.best, costs, age), cost_rate(fit.best, costs)
    shapes, scales = zip(*fit.edge, strict=True)
    points = observed_shares(records, fit.best)
    advice = msgspec.structs.replace(
        counts,
        shape=fit.best.shape,
        scale=fit.best.scale,
        interval=_finite(age),
        cost_rate=rate,
        run_to_failure_rate=unplanned,
        saving=max(0.0, 1 - rate / unplanned),
        shape_limits=(min(shapes), max(shapes)),
        scale_limits=(min(scales), max(scales)),
        interval_limits=(_finite(min(ages)), _finite(max(ages))),
        points=points,
        band=share_limits(fit, points.ages[0], points.ages[-1]),
        curve=cost_curve(fit.best, costs, age),
    )
    warnings = list(_warnings(advice, max(each.age for each in records)))
    return msgspec.structs.replace(advice, verdict=_verdict(advice), warnings=warnings)


def _shown(value: float | None) -> str:
    if value is None:
        return "run to failure"
    return figure(float(f"{value:.3g}")) if value < 1e9 else f"{value:.0e}"


def _finite(age: float) -> float | None:
    return age if math.isfinite(age) else None


def _verdict(advice: IntervalAdvice) -> str:
    if advice.failure_cost <= advice.planned_cost:
        return "Run to failure: a failure costs no more than a planned replacement."
    if advice.interval is None:
        return "Run to failure: the records show no sign that old units fail more often than new ones."
    if not advice.saving or advice.saving < _WORTHWHILE_SAVING:
        return f"Running to failure is as good: the cheapest age saves under {percent(_WORTHWHILE_SAVING)}."
    # Two digits: the limits never bear out more.
    about, saving = figure(float(f"{advice.interval:.2g}")), percent(advice.saving)
    if advice.failures < ENOUGH_FAILURES or None in (advice.interval_limits or ()):
        return f"The records are too thin to be sure. The best guess is to replace at an age of {about}."
    return f"Replace at an age of about {about}, which costs {saving} less than running to failure."


def _warnings(advice: IntervalAdvice, oldest: float) -> Iterator[str]:
    if advice.failures < ENOUGH_FAILURES:
        yield (
            f"Only {counted(advice.failures, 'failure')}, too few to rely on: the limits are wide, "
            "and the truth lies outside them more often than 1 time in 20."
        )
    if advice.shape_limits and advice.shape_limits[0] <= 1 < advice.shape_limits[1]:
        yield "The shape's limits lie on both sides of 1, so the records do not show whether units wear out."
    if advice.interval and advice.interval > oldest:
        yield f"No unit on record is as old as the cheapest age: the oldest reached {figure(oldest)}."
