"""What a shutdown's schedule comes to, in sentences."""

from collections.abc import Iterator, Sequence
from datetime import datetime, timedelta

import msgspec

from pmsp.base.findings import Finding
from pmsp.base.wording import hours_and_minutes, listed, moment
from pmsp.people.person import Person
from pmsp.people.timetable import Shutdown

_MOST_UNSEATED_NAMED = 8


def with_verdict(shutdown: Shutdown, chain_end: datetime) -> Shutdown:
    """`chain_end` is when it would end with any number of people, round the clock."""
    return msgspec.structs.replace(shutdown, verdict=tuple(_sentences(shutdown, chain_end)))


def _sentences(shutdown: Shutdown, chain_end: datetime) -> Iterator[Finding]:
    table, bound, deadline = shutdown.timetable, shutdown.bound, shutdown.deadline
    end, takes = moment(table.end), _span(table.end - table.start)
    if table.unseated:
        yield Finding("jobs_unseated", count=len(table.unseated), total=len(table.unseated) + len(table.jobs))
        causes = [each for each in table.unseated if each.skills]
        for each in causes[:_MOST_UNSEATED_NAMED]:
            yield Finding(
                "job_unseated", job=f"{each.order} ({each.job})" if each.job else each.order, why=each.why
            )
        if others := len(table.unseated) - len(causes[:_MOST_UNSEATED_NAMED]):
            yield Finding("others_unseated", count=others)
    else:
        yield Finding("shutdown_ends", end=end, takes=takes)
        if bound and bound < table.end:
            yield Finding("shutdown_bound", bound=moment(bound), gap=_span(table.end - bound))
        elif bound:
            yield Finding("shutdown_is_shortest")
    if shutdown.late:
        yield Finding("jobs_late", count=len(shutdown.late), orders=shutdown.late)
    if deadline is None:
        return
    if shutdown.fits:
        yield Finding("shutdown_fits", deadline=moment(deadline), spare=_span(deadline - table.end))
        return
    if table.end > deadline and not table.unseated:
        code = "deadline_impossible" if bound and bound > deadline else "deadline_missed"
        yield Finding(code, deadline=moment(deadline), over=_span(table.end - deadline))
    if chain_end > deadline:
        yield Finding("order_forbids", end=moment(chain_end))
    elif extra := shutdown.extra_people:
        yield Finding("extra_people", count=sum(row.people for row in extra), kinds=list(_by_skills(extra)))
    elif not shutdown.interrupted:
        yield Finding("no_extra_people")


def _by_skills(rows: Sequence[Person]) -> Iterator[str]:
    """Such as "3 Fitter with HV (2 on 06:00-18:00, 1 on 18:00-06:00)"."""
    for craft, *held in dict.fromkeys(row.skills for row in rows):
        own = {f"{row.days} {row.shift}".strip(): row.people for row in rows if row.skills == (craft, *held)}
        shifts = ", ".join(
            f"{count} on " * (len(own) > 1) + (when or "any hours") for when, count in own.items()
        )
        yield (
            f"{sum(own.values())} {craft}" + f" with {listed(held)}" * bool(held) + f" ({shifts})" * any(own)
        )


def _span(length: timedelta) -> str:
    return hours_and_minutes(length / timedelta(hours=1))
