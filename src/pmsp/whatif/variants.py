"""A plant or job list with other limits."""

from collections.abc import Mapping

import msgspec
import numpy as np

from pmsp.jobs.extras import Extra
from pmsp.jobs.job_list import JobList, planning_of
from pmsp.jobs.side_tables import Crew
from pmsp.model.problem import Floats
from pmsp.plants.plant import Plant, changed_plant
from pmsp.results.sources import Source, model_of


def capacities_of(source: Source) -> dict[str, Floats]:
    """Each resource's limit per period, infinite where there is none. A crew's hours are not in it."""
    if isinstance(source, Plant):
        return dict(zip(model_of(source).resource_names, model_of(source).capacity, strict=True))
    planning = planning_of(source)
    return dict(zip(planning.resources.names, planning.resources.capacity(planning.rules), strict=True))


def with_capacities(source: Source, changed: Mapping[str, Floats]) -> Source:
    """The source with these finite limits per period, by craft, in place of its own."""
    if not changed:
        return source
    if isinstance(source, Plant):
        resources = [
            msgspec.structs.replace(each, capacity=changed[each.name].tolist())
            if each.name in changed
            else each
            for each in source.resources
        ]
        return changed_plant(source, resources=resources)
    limits = capacities_of(source) | dict(changed)
    crafts = (craft for craft in planning_of(source).resources.crafts if np.isfinite(limits[craft]).all())
    return source.with_rules(capacity={craft: limits[craft].tolist() for craft in crafts})


def with_people(jobs: JobList, more: Mapping[str, float]) -> JobList:
    """The list with that many more people, or fewer, in each craft's crew on every day."""
    resources = planning_of(jobs).resources
    # A resource's name is not always the jobs' own word for the craft.
    words = {
        resources.crafts[craft]: job.craft
        for craft, job in zip(resources.craft.tolist(), jobs.jobs, strict=True)
    }
    hours = planning_of(jobs).columns.crews.hours_per_day
    rows = [
        Crew(words[craft], people, hours[resources.crafts.index(craft)])
        for craft, people in more.items()
        if people
    ]
    if jobs.rules.people:
        days_of = ([(row.first_day, row.last_day)] if row.first_day and row.last_day else [] for row in rows)
        extras = (str(Extra(row.craft, row.people, own)) for row, own in zip(rows, days_of, strict=True))
        return jobs.with_rules(extra_people=[*jobs.rules.extra_people, *extras])
    return jobs.with_rules(crew=[*jobs.rules.crew, *rows])
