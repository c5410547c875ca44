"""iCalendar rules as text: "FREQ=MONTHLY;BYDAY=1WE", with or without RRULE: and DTSTART."""

import re
from datetime import date

from pmsp.calendars.horizon import YEARS
from pmsp.calendars.recurrence import NEVER, ByRule, EveryDays, EveryMonths, Recurrence, has_ended
from pmsp.values.cells import UnclearError

_DAY = "(?:MO|TU|WE|TH|FR|SA|SU)"
_DATE = r"\d{4}-?\d\d-?\d\d(?:T[\d:]+Z?)?"
_PLACE = r"[+-]?[1-9]\d{0,2}"
_ONE = {"FREQ": "[A-Z]+", "INTERVAL": r"[1-9]\d{0,3}", "COUNT": r"[1-9]\d{0,5}", "UNTIL": _DATE}
_ONE |= {"DTSTART": _DATE, "WKST": _DAY}
_MANY = dict.fromkeys(("BYMONTHDAY", "BYYEARDAY", "BYWEEKNO", "BYSETPOS"), _PLACE)
_MANY |= {"BYDAY": rf"(?:[+-]?[1-9]\d?)?{_DAY}", "BYMONTH": r"0?[1-9]|1[0-2]"}
# One time of day changes no date; several would be several visits.
_TIMES = dict.fromkeys(("BYHOUR", "BYMINUTE", "BYSECOND"), r"\d\d?")
_FORMS = _ONE | _TIMES | {name: f"(?:{form})(?:,(?:{form}))*" for name, form in _MANY.items()}
_DAYS_AND_MONTHS = {"DAILY": (1, 0), "WEEKLY": (7, 0), "MONTHLY": (0, 1), "YEARLY": (0, 12)}


def parse_rule(text: str) -> Recurrence | None:
    """None if the text is no such rule. One with only FREQ and INTERVAL is a plain interval.

    Raises:
        UnclearError: It has a part that is wrong, or that a plan by days cannot honour.
    """
    if "freq=" not in text.lower():
        return None
    parts = _parts(text)
    if parts.get("FREQ") not in _DAYS_AND_MONTHS:
        raise UnclearError("needs FREQ=DAILY, WEEKLY, MONTHLY or YEARLY, as a plan has no time of day")
    days, months = _DAYS_AND_MONTHS[parts["FREQ"]]
    every = int(parts.get("INTERVAL", 1))
    if every * (days + 365 * months / 12) > 36_525:
        raise UnclearError("is not between an hour and 100 years")
    if parts.keys() <= {"FREQ", "INTERVAL", "WKST", *_TIMES}:
        return EveryDays(every * days) if days else EveryMonths(every * months)
    if days and re.search(r"\d", parts.get("BYDAY", "")):
        raise UnclearError("numbers its weekdays, which needs FREQ=MONTHLY or YEARLY")
    rule = ByRule(
        every=every,
        rule=";".join(f"{name}={parts[name]}" for name in ("FREQ", "WKST", *_MANY) if name in parts),
        start=_day(parts["DTSTART"], YEARS) if "DTSTART" in parts else 0,
        until=min(_day(parts.get("UNTIL", "99991231"), range(YEARS.start, 10_000)), NEVER - 1),
        visits=int(parts["COUNT"]) if "COUNT" in parts else None,
    )
    try:
        if rule.length and not (rule.start and has_ended(next(rule.days(0, 0)))):
            return rule
    except (ValueError, IndexError):  # dateutil's answers to a number out of range
        pass
    raise UnclearError("is a rule that gives no day")


def _parts(text: str) -> dict[str, str]:
    text = re.sub(r"DTSTART(?:;[^:]*)?:", "DTSTART=", text.upper().replace("\\N", " "))
    parts: dict[str, str] = {}
    for part in filter(None, re.split(r"[; ]|\bRRULE:", text.replace(", ", ","))):
        name, _, value = part.partition("=")
        if name in parts or name not in _FORMS or not re.fullmatch(_FORMS[name], value, re.A):
            raise UnclearError(f"has a part that cannot be honoured: {part[:40]}")
        parts[name] = value
    return parts


def _day(text: str, years: range) -> int:
    try:
        if (day := date.fromisoformat(text.replace("-", "")[:8])).year in years:
            return day.toordinal()
    except ValueError:
        pass
    raise UnclearError(f"holds {text}, which is not a date from {YEARS[0]} to {YEARS[-1]}")
