"""Small sources for the questions, and a search that is quick on them."""

from itertools import pairwise

from pmsp import Crew, Job, JobList, Rules
from pmsp.whatif.trials import Trials
from tests.jobs.helpers import job_list

SEARCH = {"iterations": 60, "threads": 1}
CRAFT = "</script><b>x $a$"


def trials_of(source, hours_per_person=None, **search):
    return Trials(source, SEARCH | search, hours_per_person)


def small_list_text():
    """Twenty-four assets of two crafts, nearly all due in one week. The dear jobs are not the long ones."""
    rows = [
        f"A{n},Service,{('Quarterly', 'Annual', '6 months')[n % 3]},{5 + 7 * n % 31},{100 + 370 * n % 1900},"
        f"{CRAFT if n % 4 == 0 else 'Mechanical'},2027-03-{22 + n % 5}"
        for n in range(24)
    ]
    return "\n".join(["Asset,Job,Frequency,Hours,Cost,Craft,Next due", *rows])


def small_list(folder, **rules):
    return job_list(folder, small_list_text(), **rules)


def crewed_list(**rules):
    """Eight pumps of one line, all due on one Wednesday of a four-week plan. A fitter can do one a day."""
    jobs = [
        Job(
            asset=f"P{n}",
            name="Service",
            interval="Quarterly",
            hours=8,
            craft="Fitter",
            next_due="2027-01-20",
            line="L1",
            downtime=1,
        )
        for n in range(8)
    ]
    usual = {
        "start": "2027-01-04",
        "periods": 4,
        "schedule": "fixed",
        "working_days": "Mon-Fri",
        "crew": [Crew("Fitter", 2)],
    }
    return JobList.from_jobs(jobs, Rules(**usual | rules))


def never_rises(values):
    return all(later <= earlier for earlier, later in pairwise(values))
