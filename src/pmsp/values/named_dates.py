"""Intervals that name a time of year: "1 August", "annually in August", "last Friday of May"."""

import calendar
import re

from pmsp.calendars.recurrence import InMonths, OnDates, OnDays
from pmsp.values import words
from pmsp.values.cells import UnclearError
from pmsp.values.named_days import DAY_FILLERS, DAY_TOKEN, days_at, position_of

_FILLERS = DAY_FILLERS - {"from", "von"} | set(": en em au during durante".split())
_QUARTERS = {f"q{number}": 3 * number - 2 for number in range(1, 5)}
# A spreadsheet turns "3-6" into "3-Jun", and some counts are spelt like months.
_NO_DATE = re.compile(rf"^\d\d?-[a-z]+$|\b(?:{'|'.join(words.COUNTS)}) (?:dia|jour|day)\b")
_TIMES_A_YEAR = re.compile(r"\b(\d\d?) ?(?:x|times|veces|vezes|fois|mal) (?:(?:a|per|al|por|par|pro|im) )?")


def parse_named_dates(text: str) -> OnDays | None:
    """None if the folded text names no month, or holds anything that is not understood."""
    if _NO_DATE.search(text):
        return None
    text = re.sub(r"(?<=\d)-(?=[a-z]{3})| - ", " ", text)
    times = _TIMES_A_YEAR.search(text)
    tokens = re.findall(rf"\bq[1-4]\b|{DAY_TOKEN.pattern}", _TIMES_A_YEAR.sub("", text, 1), re.A)
    cycle, tokens = _without_cycle(tokens)
    tokens = [token for token in tokens if token not in _FILLERS]
    names = [token for token in tokens if token in words.MONTHS or token in _QUARTERS]
    # "Mar" is also a Tuesday, and a bare "Q1" may count quarters.
    surely = cycle and cycle % 12 == 0 and names
    if not names or (not surely and (names[0] in _QUARTERS or _is_tuesday(tokens, names))):
        return None
    months = [words.MONTHS.get(name) or _QUARTERS[name] for name in names]
    others = [token for token in tokens if token not in names]
    every = max(1, cycle // 12)
    if not others:
        found = _in_months(names, months, every)
    elif all(re.fullmatch(r"\d\d?\D*", token) for token in others):
        found = _on_dates([token in names for token in tokens], months, others, every)
    else:
        found = None if set(names) & _QUARTERS.keys() else _on_days(others, months, every)
    if found is None or not cycle:
        return None if times else found
    visits = round(found.every * 365 / found.length)
    wanted = int(times[1]) * 12 / cycle * every if times else 12 / cycle if cycle % 12 else visits
    if visits != wanted:
        if visits == 1 and not times:
            return None  # "monthly in August" is a season
        raise UnclearError("names more or fewer times of year than its interval has")
    if not times and not others and cycle % 12 == 0 and visits > 1 and "each of" not in text:
        raise UnclearError("may mean one of those months or each of them", ", ".join(names))
    return found


def _is_tuesday(tokens: list[str], names: list[str]) -> bool:
    return set(names) == {"mar"} and not any(re.fullmatch(r"\d+(st|nd|rd|th|\.)?", each) for each in tokens)


def _without_cycle(tokens: list[str]) -> tuple[int, list[str]]:
    """The months that "annually" or "every 2 years" counts, or 0, and the other tokens."""
    for at, token in enumerate(tokens):
        span = words.ADVERBS.get(token) or words.UNITS.get(token)
        if span and span[1] == "months" and token not in words.WEEKDAYS:
            before = tokens[at - 1] if at else ""
            number = int(before) if before.isdigit() and len(before) < 3 else words.COUNTS.get(before)
            return round((number or 1) * span[0]), tokens[: at - bool(number)] + tokens[at + 1 :]
    return 0, tokens


def _in_months(names: list[str], months: list[int], every: int) -> OnDays | None:
    widths = {3 if name in _QUARTERS else 1 for name in names}
    if len(widths) > 1:
        return None
    return InMonths(every=every, months=tuple(sorted(set(months))), width=widths.pop())


def _on_dates(is_month: list[bool], months: list[int], numbers: list[str], every: int) -> OnDays | None:
    days = [int(token) if token.isdigit() else position_of(token) for token in numbers]
    if len(days) == len(months) and len(set(is_month[::2])) == 1:
        dates = set(zip(months, days, strict=True))
    elif is_month in (sorted(is_month), sorted(is_month, reverse=True)):
        dates = {(month, day) for month in months for day in days}
    else:
        return None
    if not all(1 <= day <= calendar.monthrange(2000, month)[1] for month, day in dates):
        raise UnclearError("names a date that no year has")
    if len(dates) == len(set(months)) * len(set(days)):
        return days_at(days, (), every, months, working=False)
    return OnDates(every=every, months=tuple(sorted(set(months))), dates=tuple(sorted(dates)))


def _on_days(tokens: list[str], months: list[int], every: int) -> OnDays | None:
    # In "segunda segunda" only the last is the weekday.
    names = [token for token in tokens[1:] if token in words.WEEKDAYS]
    positions = [position_of(token) for token in tokens[: len(tokens) - len(names)] if token != words.WORKDAY]
    if not positions or not all(positions):
        return None
    weekdays = {words.WEEKDAYS[name] for name in names}
    return days_at(positions, weekdays, every, months, working=words.WORKDAY in tokens)
