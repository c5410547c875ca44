"""What the questions about a setback share: the plan as given is changed to meet it."""

from pmsp.whatif.measures import Row
from pmsp.whatif.trial import Trial
from pmsp.whatif.trials import Trials

UNCHANGED = "Over if unchanged"
REPLANNED = (
    "Each row starts from the plan as given, and counts its moves from there. "
    f"“{UNCHANGED}” is the work that would not fit if that plan were kept."
)


def setback_row(trials: Trials, unchanged: Trial, replanned: Trial) -> Row:
    """The figures of a setback: `unchanged` is the plan as given under it, and `replanned` the answer."""
    moved = "Visits moved" if replanned.plan.dates else "Assets moved"
    row: Row = {UNCHANGED: unchanged.overload, moved: replanned.changes_from(trials.as_given)}
    work = dict(list(trials.measures.peaks(replanned).items())[:1])
    return row | work | trials.measures.costs(replanned, limited=True)
