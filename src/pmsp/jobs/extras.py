"""What a remedy adds to the rules: extra people, overtime, and a wider tolerance for some jobs."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from pmsp.values.cells import UnclearError
from pmsp.values.numbers import parse_number
from pmsp.values.options import Span, as_spans, pairs, several

_MOST = 1e6


class Extra(NamedTuple):
    """People, or hours a day, on top of a craft's crew. No `days` stands for all."""

    craft: str
    amount: float
    days: Sequence[Span] = ()

    def __str__(self) -> str:
        days = ",".join(f"{first}" + f"..{last}" * (last > first) for first, last in self.days)
        return entry(self.craft, f"{self.amount:.10g}" + f"@{days}" * bool(days))


def entry(name: str, value: object) -> str:
    """NAME=VALUE, as the rules read it."""
    return "=".join([name.replace("=", "\\="), str(value)])


def as_extras(value: Any, *, signed: bool = False) -> tuple[Extra, ...]:
    """From such texts as "Fitter=1" and "Fitter=2@2027-03-01..2027-03-05,2027-04-06"; or "Fitter=-1"."""
    extras = []
    for craft, text in _entries(value, "CRAFT=N or CRAFT=N@FROM..TO"):
        amount, _, days = str(text).partition("@")
        number = -_amount(amount[1:]) if signed and amount.startswith("-") else _amount(amount)
        extras.append(Extra(craft, number, as_spans(days.split(",")) if days else ()))
    return tuple(extras)


def as_days_by_job(value: Any) -> Mapping[str, int]:
    """From such texts as "Pump / Overhaul=14". The days of a job that is named twice add up."""
    found: dict[str, int] = {}
    for job, days in _entries(value, "ASSET / JOB=DAYS"):
        found[job] = found.get(job, 0) + int(_amount(str(days)))
    return found


def _entries(value: Any, example: str) -> Iterable[tuple[str, Any]]:
    """An empty text is none, so that a flag can drop those of a saved plan."""
    return pairs([item for item in several(value) if item != ""], example)


def _amount(text: str) -> float:
    if not 0 <= (amount := parse_number(text, ".")) <= _MOST:
        raise UnclearError("is not a number from 0 to 1,000,000")
    return amount
