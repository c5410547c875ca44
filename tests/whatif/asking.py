"""Small sources for the questions, and a search that is quick on them."""

from itertools import pairwise

from pmsp.whatif.trials import Trials
from tests.jobs.helpers import job_list

SEARCH = {"iterations": 60, "threads": 1}
CRAFT = "</script><b>x $a$"


def trials_of(source, hours_per_person=None, **search):
    return Trials(source, SEARCH | search, hours_per_person)


def workshop_text():
    """Twenty-four assets of two crafts, nearly all due in one week. The dear jobs are not the long ones."""
    rows = [
        f"A{n},Service,{('Quarterly', 'Annual', '6 months')[n % 3]},{5 + 7 * n % 31},{100 + 370 * n % 1900},"
        f"{CRAFT if n % 4 == 0 else 'Mechanical'},2027-03-{22 + n % 5}"
        for n in range(24)
    ]
    return "\n".join(["Asset,Job,Frequency,Hours,Cost,Craft,Next due", *rows])


def workshop(folder, **rules):
    return job_list(folder, workshop_text(), **rules)


def never_rises(values):
    return all(later <= earlier for earlier, later in pairwise(values))
