"""A plan's first screen: the verdict, what needs a decision, and the figures."""

from collections.abc import Iterator

import msgspec

from pmsp.base.findings import Finding
from pmsp.base.wording import amount, figure
from pmsp.results.views import loads
from pmsp.results.views.judged import Judged
from pmsp.results.views.key_figures import KeyFigures, key_figures
from pmsp.results.views.moves import count_changes
from pmsp.results.views.problems import problems_of


class Summary(msgspec.Struct, frozen=True, kw_only=True):
    """What a planner reads first, in this order. The command, the report and the workbook all show it.

    A sentence is a `Finding`: text that also has a `code` and `arguments`, and a wording for a page.
    `msgspec.to_builtins(summary, enc_hook=str)` gives JSON values.

    Attributes:
        fits: Whether the plan keeps every rule and limit.
        verdict: That, in a sentence.
        problems: What does not fit, with the craft, hours, days and jobs; and the first broken rules.
        decisions: What else the planner should settle or know of before the plan is issued.
        figures: People, peaks, cost and what moved.
        notes: What was assumed, and the jobs that need attention.
    """

    fits: bool
    verdict: Finding
    problems: list[Finding] = []
    decisions: list[Finding] = []
    figures: list[Finding] = []
    notes: list[str] = []


def summarise(plan: Judged, *, hours_per_person: float | None = None) -> Summary:
    """A plan in a planner's words.

    Args:
        plan: From `solve`, `check` or `Plan.load`.
        hours_per_person: As in `key_figures`.

    Raises:
        InputError: The plan holds only starts, or `hours_per_person` is out of range.
    """
    figures = key_figures(plan, hours_per_person=hours_per_person)
    return Summary(
        fits=plan.feasible,
        verdict=_verdict(plan),
        problems=[] if plan.feasible else problems_of(plan),
        decisions=list(_decisions(plan)),
        figures=list(_figures(plan, figures)),
        notes=list(plan.schedule.warnings),
    )


def _verdict(plan: Judged) -> Finding:
    if plan.feasible:
        return Finding("fits" if any(map(loads.limited, plan.schedule.resources)) else "fits_unlimited")
    if plan.broken_rules and not plan.overloads:
        return Finding("does_not_keep_rules", count=len(plan.broken_rules))
    codes = {"proven": "cannot_fit", "not proven": "was_not_fitted"}
    return Finding(codes.get(str(plan.details.get("infeasibility")), "does_not_fit"))


def _decisions(plan: Judged) -> Iterator[Finding]:
    if plan.interrupted:
        yield Finding("stopped_early")
    yield from (
        note for note in plan.notes if isinstance(note, Finding) and note.code == "more_moves_than_asked"
    )


def _figures(plan: Judged, figures: KeyFigures) -> Iterator[Finding]:
    schedule, before, after = plan.schedule, figures.total.before, figures.total.after
    if after.people is not None:
        crafts = ", ".join(f"{each.name} {each.after.people}" for each in figures.crafts if each.after.people)
        people = f"{after.people}" + f" ({crafts})" * (len(figures.crafts) > 1)
        yield Finding("people_needed", people=people, assumed=figures.people_assume)
    peaks = {
        schedule.period: (before.peak_period, after.peak_period),
        "day": (before.peak_day, after.peak_day),
    }
    busiest = [
        Finding("busiest", period=name, before=old, after=amount(new, figures.total.unit))
        for name, (old, new) in peaks.items()
        if old is not None and new is not None
    ]
    yield Finding("sentences", parts=busiest)
    if figures.lost_production_after is not None:
        yield Finding(
            "lost_production", before=figures.lost_production_before, after=figures.lost_production_after
        )
    if (early := schedule.early_work) and early.hours:
        cost = f" and {figure(early.cost)} of cost" if early.cost else ""
        yield Finding(
            "early_work",
            hours=early.hours,
            cost=cost,
            share=early.share,
            days=early.most_days,
            job=early.most_early,
        )
    orders = len(schedule.work_orders)
    if changes := count_changes(schedule):
        yield Finding("sentences", parts=[Finding("orders", count=orders), changes.sentence])
    elif schedule.single_visits:
        yield Finding("orders_and_moves", orders=orders, moved=figures.visits_moved or 0)
    else:
        yield Finding("orders_and_due_dates", orders=orders, changed=len(schedule.changes))
