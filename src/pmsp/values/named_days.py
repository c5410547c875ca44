"""Weekdays and months by name: "Mon, Wed, Fri", "first Wednesday", "Apr-Oct"."""

import re
from collections.abc import Collection, Mapping, Sequence

from pmsp.calendars.recurrence import OnDays, OnWorkingDays
from pmsp.values import words
from pmsp.values.cells import Cell, UnclearError, folded, require_value

DAY_TOKEN = re.compile(r"\d{1,3}(?:st|nd|rd|th|er|re|eme|e|o|a|\.)(?![a-z0-9])|\d+|[a-z]+|[^ .()]", re.A)
DAY_FILLERS = set(
    ", ; / & + | and y und et e every each on of the in from cada todo toda todos todas los las el de del os "
    "as na no nas nos jeden jeder jedes alle am im des von chaque tous toutes les le du day dia "
    "tag jour".split()
)
_WORKING_DAYS = re.compile(
    rf"(every |each |daily \(? ?|jeden |chaque |cada |todos? (los |os )?|tous les )?{words.WORKDAY}\)?"
    r"|werktags|werktaglich|arbeitstaglich|laborables|habiles|uteis"
)
_WEEKDAYS = re.compile(r"(every |each |daily \(?)?week ?days?\)?")
_MOST_WORKING_DAYS = 23
_INITIALS = {
    "mwf": "mon wed fri",
    "m-w-f": "mon wed fri",
    "m-f": "mon-fri",
    "tth": "tue thu",
    "lxv": "mon wed fri",
    "l-v": "mon-fri",
    "weekends": "sat sun",
}
_STARTS = ("start", "anfang", "beginn", "debut", "inicio", "erster")
_ALL_YEAR = re.compile(r"all( year)?|year[- ]round|any|todo el ano|ganzjahrig|toute l'annee|(o )?ano todo")
_MONTH_NUMBERS = {f"{month:{width}}": month for month in range(1, 13) for width in ("d", "02")}


def parse_named_days(text: str) -> OnDays | None:
    """None if the folded text names no day. Raises `UnclearError` if it does so in doubt."""
    if _WORKING_DAYS.fullmatch(text):
        return OnWorkingDays()
    if _WEEKDAYS.fullmatch(text):
        return OnDays((0, 1, 2, 3, 4))
    text = _INITIALS.get(re.sub("[ ,/]", "", text), text)
    text = re.sub(r"-feiras?|\bdo (?=mes|ano|trimestre|semestre)|\bl'", " ", text)
    text = re.sub(r"\b(?:day|dia|le) (\d\d?)\b(?=$| of | de | du )", r"\1th", text)
    if re.fullmatch(r"((the|and|&|\d\d?(st|nd|rd|th)),? ?)+", text) or text.endswith(words.WORKDAY):
        text += " monthly" * (not re.search("month|quarter|year|annual|week", text))
    tokens = DAY_TOKEN.findall(text)
    names: list[str] = []
    positions: list[int] = []
    span, number, of_the_calendar = None, 0, False
    for token, following in zip(tokens, [*tokens[1:], ""], strict=False):
        counts_units = following in words.UNITS and following not in words.WEEKDAYS
        counts_units = (counts_units and words.UNITS[following] != words.DAY) or following in words.ADVERBS
        if counts_units and (token.isdigit() or token in words.COUNTS):
            number = int(words.COUNTS.get(token) or token[:6])
        elif following in words.UNITS and counts_units and _is_ordinal(token) and token not in _STARTS:
            return None  # "third month" names no day
        elif token == "other":
            number = 2
        elif token in words.POSITIONS and (token not in words.WEEKDAYS or following in words.WEEKDAYS):
            positions.append(words.POSITIONS[token])
        elif ordinal := re.fullmatch(r"(\d{1,3})\D+", token):
            positions.append(int(ordinal[1]))
        elif token in words.WEEKDAYS or (token in words.THROUGH and names and following in words.WEEKDAYS):
            names.append(token)
        elif token in DAY_FILLERS or token in words.THROUGH or token in (words.WORKDAY, "calendar"):
            continue
        elif token in words.UNITS or token in words.ADVERBS:
            span = words.UNITS.get(token) or words.ADVERBS[token]
            # "The first day of each quarter", but not "every quarter on the 15th".
            of_the_calendar = token in words.UNITS and bool(positions) and not number
        else:
            return None
    # "MON" and "SA" alone are codes for monthly and semi-annual; "1a" is a year.
    if text in ("mo", "mon", "sa") or not (names or (positions and span and span[1] == "months")):
        return None
    weekdays = tuple(sorted(_listed(names, words.WEEKDAYS, range(7))))
    size, kind = span or (words.MONTH if positions else words.WEEK)
    every = max(number, 1) * size
    if not positions and kind == "days" and (every == 1 or every % 7 == 0) and every < 3_700:
        return OnDays(weekdays, (), max(every // 7, 1))
    if positions == [2] and weekdays and not span and text.startswith(("every", "jeden", "cada")):
        meanings = (str(OnDays(weekdays, (), 2)), str(OnDays(weekdays, (2,))))
        raise UnclearError("may mean every other week or once a month", *meanings)
    if positions and kind == "months" and 0 not in positions and every <= 120:
        months: range | tuple[()] = ()
        if of_the_calendar and size > 1:
            if min(positions) < 0 < max(positions):
                raise UnclearError("counts from both ends: give each its own row")
            every, months = 1, range(1 if positions[0] > 0 else size, 13, size)
        return days_at(positions, weekdays, every, months, working=words.WORKDAY in tokens)
    raise UnclearError("does not say which of those days is meant, as 'first Monday of the month' does")


def days_at(
    positions: Collection[int],
    weekdays: Collection[int],
    every: int,
    months: Collection[int],
    *,
    working: bool,
) -> OnDays:
    """Days, weekdays or `working` days by their place in the month. Raises `UnclearError` if too far in."""
    if max(positions) > (4 if weekdays else _MOST_WORKING_DAYS if working else 31):
        raise UnclearError("names a day that not every month has")
    if working and weekdays:
        raise UnclearError("names both weekdays and working days")
    days, places, named = (tuple(sorted(set(each))) for each in (weekdays, positions, months))
    return (OnWorkingDays if working else OnDays)(days, places, every, named)


def position_of(token: str) -> int:
    """What "3rd" or "last" counts, with -1 for the last; 0 for any other token."""
    ordinal = re.fullmatch(r"(\d{1,3})\D+", token)
    return int(ordinal[1]) if ordinal else words.POSITIONS.get(token, 0)


def _is_ordinal(token: str) -> bool:
    return token[0].isdigit() or (words.POSITIONS.get(token, 0) > 0 and token not in words.WEEKDAYS)


def parse_weekdays(cell: Cell) -> frozenset[int]:
    """The days that "Mon-Fri" or "Mo, Mi" names; Monday is 0. Raises `UnclearError`."""
    tokens = [
        token for token in DAY_TOKEN.findall(folded(cell).replace("-feira", "")) if token not in DAY_FILLERS
    ]
    if not tokens or not set(tokens) <= words.WEEKDAYS.keys() | words.THROUGH:
        raise UnclearError("is not a list of days such as Mon-Fri or Mon,Wed,Fri")
    return _listed(tokens, words.WEEKDAYS, range(7))


def parse_days_of_month(cell: Cell) -> OnDays:
    """The days that 10, "1st and 15th", "last" or "first Monday" names. Raises `UnclearError`."""
    require_value(cell)
    text = re.sub(r"(?<![\d.-])\b0?(\d\d?)\b(?!\.)", r"\1th", folded(cell).removesuffix(".0"))
    text = re.sub(r"\b(?:work(?:ing)?|business) day", words.WORKDAY, text)
    found = None if "-" in text else parse_named_days(f"monthly on the {'last' if text == 'eom' else text}")
    if not found or not found.positions:
        raise UnclearError("is not a day of the month such as 10, last or first Monday")
    return found


def parse_months(cell: Cell) -> frozenset[int]:
    """The months named, from 1; empty for all year. A range may run over New Year."""
    require_value(cell)
    text = folded(cell).removeprefix("d'")
    if _ALL_YEAR.fullmatch(text):
        return frozenset()
    known = words.MONTHS | _MONTH_NUMBERS
    tokens = [token for token in re.findall(r"\d+|[a-z]+|[^ .]", text) if token not in DAY_FILLERS]
    if not tokens or not set(tokens) <= known.keys() | words.THROUGH:
        raise UnclearError("is not a list of months such as Apr-Oct, 11-3 or Jan, Jul")
    months = _listed(tokens, known, range(1, 13))
    return frozenset() if len(months) == 12 else months


def _listed(tokens: Sequence[str], known: Mapping[str, int], cycle: range) -> frozenset[int]:
    """Names and ranges of names. A chain such as Mon-Wed-Fri is a list."""
    if tokens and (tokens[0] not in known or tokens[-1] not in known):
        raise UnclearError("has a range with no beginning or no end")
    found = {known[token] for token in tokens if token in known}
    for at, token in enumerate(tokens):
        chained = any(0 <= n < len(tokens) and tokens[n] not in known for n in (at - 2, at + 2))
        if token not in known and not chained and tokens[at - 1] in known and tokens[at + 1] in known:
            first, last = (cycle.index(known[tokens[n]]) for n in (at - 1, at + 1))
            found.update(cycle[(first + n) % len(cycle)] for n in range((last - first) % len(cycle)))
    return frozenset(found)
