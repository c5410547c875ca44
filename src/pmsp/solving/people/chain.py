"""The chain of jobs that sets a shutdown's end."""

import numpy as np

from pmsp.people.timetable import ChainLink
from pmsp.solving.people.model import Model
from pmsp.solving.people.search import Found


def chain_of(model: Model, found: Found) -> tuple[ChainLink, ...]:
    """From the job that ends last, back through what each had to wait for, and then turned round."""
    if found.unseated == len(found.starts):
        return ()
    starts, ends = found.starts.tolist(), found.ends.tolist()
    job_of_seat = model.rows[model.seats[:, 0], 0]
    # The stretches by their ends.
    seats, teams, _, _, stops = found.stretches[np.argsort(found.stretches[:, 4], kind="stable")].T
    holders = job_of_seat[seats]
    chain: list[ChainLink] = []
    job: int | None = int(np.argmax(np.where(found.starts < 0, -1, found.ends)))
    while job is not None:
        order, start, earliest = model.network.jobs[job][0].order, starts[job], int(model.jobs[job, 0])
        first = max(model.network.before[job], key=ends.__getitem__, default=None)
        ready = max(earliest, 0 if first is None else ends[first])
        low, high = np.searchsorted(stops, [ready, start], side="right")
        able = model.arcs[np.isin(model.arcs[:, 0], model.seats[job_of_seat == job, 1]), 1]
        if len(freed := low + np.flatnonzero(np.isin(teams[low:high], able))):
            # Of those that let people go last, one whose people it then takes.
            last = freed[stops[freed] == stops[freed[-1]]]
            at = last[np.argmax(np.isin(teams[last], teams[holders == job]))]
            chain.append(ChainLink(order, "people", (start - int(stops[at])) / 60))
            job = int(holders[at])
        elif first is not None and ends[first] == ready:
            chain.append(ChainLink(order, "link", (start - ready) / 60))
            job = first
        else:
            chain.append(ChainLink(order, "earliest" if earliest else "start", (start - ready) / 60))
            job = None
    return tuple(reversed(chain))
