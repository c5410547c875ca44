"""The library's messages as the page shows them."""

import re
from collections.abc import Iterable

from pmsp.base.findings import worded

# A refusal begins with the name of the argument at fault. The planner knows it by its label on the page.
_LABELS = {
    "alpha": "weight of hours against cost",
    "cost_per_hour": "cost an hour",
    "crew": "crews",
    "downtime_weight": "weight of lost production",
    "early_cost": "price of early work",
    "freeze": "nothing moves before",
    "hours_per_day": "hours a day",
    "max_moves": "most assets to change",
    "no_work": "closures",
    "periods": "weeks to plan",
    "pins": "locked visits",
    "production": "cost of standstill",
    "reserve": "kept free for breakdowns",
    "start_and_periods": "start and weeks to plan",
    "to": "move to",
    "tolerance_early": "at most this early",
    "tolerance_late": "at most this late",
    "url": "address",
    "warm_start": "the plan before",
}
_ARGUMENT = re.compile(r"([a-z][a-z_ -]*)(, row \d+)?: (.*)", re.DOTALL)
_BOUND = re.compile(r"(expected a (?:whole )?number) (>=|<=|>) (-?\d+)(?:\.0\b)?")
_SIGNS = {">": "above", ">=": "of at least", "<=": "of at most"}
_FLAG = re.compile(r"(?<![\w'-])--[a-z]")


def for_the_page(message: str | BaseException) -> str:
    """A finding or a refusal in the page's voice."""
    return _with_labels(worded(message, "page"), is_first=True)


def without_flags(notes: Iterable[str]) -> list[str]:
    """A plan file's notes are only text, so a sentence that names a flag can only be left out."""
    kept = (
        [each for each in re.split(r"(?<=\.) (?=[A-Z-])", note) if not _FLAG.search(each)] for note in notes
    )
    return [" ".join(sentences) for sentences in kept if sentences]


def _with_labels(text: str, *, is_first: bool = False) -> str:
    if not (found := _ARGUMENT.fullmatch(text)):
        return _BOUND.sub(lambda bound: f"{bound[1]} {_SIGNS[bound[2]]} {int(bound[3]):,}", text)
    name = re.sub("[ -]", "_", found[1])
    label = _LABELS.get(name) or name.replace("_", " ")
    return f"{label.capitalize() if is_first else label}{found[2] or ''}: {_with_labels(found[3])}"
