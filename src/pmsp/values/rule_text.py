"""iCalendar rules as text: "FREQ=MONTHLY;BYDAY=1WE", with or without RRULE: and DTSTART."""

import re
from datetime import UTC, date, datetime, time, timedelta

from pmsp.calendars.horizon import YEARS
from pmsp.calendars.recurrence import NEVER, ByRule, EveryDays, EveryMonths, Recurrence, has_ended
from pmsp.values.cells import UnclearError
from pmsp.values.zones import parse_zone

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
_ZONE = re.compile(r';tzid="?(\([^)]*\)|[^:;"]+)[^:;"]*"?', re.I)
_DAYS_AND_MONTHS = {"DAILY": (1, 0), "WEEKLY": (7, 0), "MONTHLY": (0, 1), "YEARLY": (0, 12)}


def parse_rule(text: str) -> Recurrence | None:
    """None if the text is no such rule. One with only FREQ and INTERVAL is a plain interval.

    Raises:
        UnclearError: It has a part that is wrong, or that a plan by days cannot honour.
    """
    if "freq=" not in text.lower():
        return None
    zone = _ZONE.search(text)
    parts = _parts(_ZONE.sub("", text))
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
    start, until = _first_and_last_day(parts, zone[1] if zone else "")
    rule = ByRule(
        every=every,
        rule=";".join(f"{name}={parts[name]}" for name in ("FREQ", "WKST", *_MANY) if name in parts),
        start=start,
        until=min(until, NEVER - 1),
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


def _first_and_last_day(parts: dict[str, str], zone: str) -> tuple[int, int]:
    """DTSTART, or 0, and the last day that UNTIL leaves. Both are days in the rule's own zone."""
    start = _moment(parts["DTSTART"], YEARS, zone) if "DTSTART" in parts else None
    until = _moment(parts.get("UNTIL", "99991231"), range(YEARS.start, 10_000), zone)
    begins = time(int(parts["BYHOUR"]) % 24) if "BYHOUR" in parts else start.time() if start else time()
    too_early = "T" in parts.get("UNTIL", "") and until.time() < begins
    return start.toordinal() if start else 0, until.toordinal() - too_early


def _moment(text: str, years: range, zone: str) -> datetime:
    clock = text.partition("T")[2].replace(":", "").rstrip("Z").ljust(4, "0")
    moment = datetime.fromordinal(_day(text, years))
    if moment.year not in YEARS:
        return moment
    moment += timedelta(hours=int(clock[:2]), minutes=int(clock[2:4]))
    if not (zone and text.endswith("Z")):
        return moment
    try:
        return moment.replace(tzinfo=UTC).astimezone(parse_zone(zone))
    except UnclearError as error:
        raise UnclearError(f"has a TZID that {error}") from None


def _day(text: str, years: range) -> int:
    try:
        if (day := date.fromisoformat(text.replace("-", "")[:8])).year in years:
            return day.toordinal()
    except ValueError:
        pass
    raise UnclearError(f"holds {text}, which is not a date from {YEARS[0]} to {YEARS[-1]}")
