"""A people table against a job list: who may do each job, and on which days."""

import math
from collections.abc import Iterator, Sequence

from pmsp.base.errors import did_you_mean
from pmsp.base.findings import Finding
from pmsp.jobs.job import Job, label_of
from pmsp.people.demand import Demand
from pmsp.people.person import as_names
from pmsp.people.roster import Roster

_MOST_NOTES = 20


def demand_of(job: Job, roster: Roster) -> Demand | None:
    """None if it asks for nobody, or is the work of a vendor whose craft the roster does not have."""
    craft = (job.craft,) if job.craft else ()
    if not (job.hours or job.certificate or job.technician):
        return None
    if job.vendor and not job.technician and (roster.unknown(craft) or not craft):
        return None
    certificates, named = (as_names(each) if each else () for each in (job.certificate, job.technician))
    return Demand((*craft, *certificates), max(math.ceil(job.crew - 1e-9), len(named)), named)


def strangers(jobs: Sequence[Job], roster: Roster, hired: Sequence[str] = ()) -> Iterator[Finding]:
    """Notes on the skills and technicians that the roster lacks altogether, but for the `hired` crafts."""
    asking: dict[tuple[str, str], list[Job]] = {}
    for job in jobs:
        if demand := demand_of(job, roster):
            skills = (("skill", each) for each in roster.unknown(demand.skills) if each not in hired)
            people = (("technician", each) for each in demand.named if not roster.team_of(each))
            for key in (*skills, *people):
                asking.setdefault(key, []).append(job)
    for (kind, name), own in list(asking.items())[:_MOST_NOTES]:
        hint = did_you_mean(name, roster.skills if kind == "skill" else roster.names)
        labels = list(dict.fromkeys(map(label_of, own)))
        yield Finding(f"no_such_{kind}", name=name, hint=hint, jobs=labels)
