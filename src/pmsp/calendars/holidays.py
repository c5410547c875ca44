"""Public holidays, from the holidays package."""

import re
import unicodedata
import warnings
from collections import Counter
from collections.abc import Iterable
from datetime import date
from functools import cache, lru_cache

from pmsp.base.errors import InputError
from pmsp.base.findings import Finding
from pmsp.base.wording import listed

# With more regions than this, a note gives only their codes.
_MOST_NAMED = 16


def public_holidays(place: str, days: range) -> set[int]:
    """The holidays of `place` in the years of `days`, as ordinals. An empty place has none.

    A place is any country or market of the holidays package, by code or name, and maybe a region after
    a hyphen: "US", "DEU", "DE-BY", "DE-Augsburg", "NYSE". Case and accents do not matter.

    Raises:
        InputError: The package does not know the place.
    """
    years = range(date.fromordinal(days[0]).year, date.fromordinal(days[-1]).year + 1)
    return {day.toordinal() for day in _named(*_codes(place), years)} if place else set()


def holidays_of(place: str, first: date, last: date) -> dict[date, str]:
    """The name of each holiday of `place` from `first` to `last`, by date, in English where there is one.

    A place is as in `Rules.holidays`. Raises `InputError` for one that is not known.
    """
    named = _named(*_codes(place), range(first.year, last.year + 1)) if place else {}
    return {day: named[day] for day in sorted(named) if first <= day <= last}


def regions_of(place: str) -> dict[str, str]:
    """The regions of the place's country, as {"GB-ENG": "England", ...}. Raises as `holidays_of` does."""
    import holidays

    country = _codes(place)[0]
    calendar = holidays.country_holidays(country)
    # Of a region's other names some are codes, and the first of the rest is its own.
    names = {
        code: name for name, code in reversed(calendar.subdivisions_aliases.items()) if not name.isupper()
    }
    return {f"{country}-{code}": names.get(code, code) for code in calendar.subdivisions}


@lru_cache(maxsize=32)
def regional_notes(place: str, days: range, weekdays: frozenset[int] | None) -> tuple[Finding, ...]:
    """For a country with no region, a note on those that would close more of the `weekdays` among `days`."""
    if not place or _codes(place)[1]:
        return ()
    first, last = date.fromordinal(days[0]), date.fromordinal(days[-1])
    known = holidays_of(place, first, last)
    regions, missing = {}, Counter[str]()
    for region, name in regions_of(place).items():
        added = {
            holiday: None
            for day, holiday in holidays_of(region, first, last).items()
            if day not in known and (weekdays is None or day.weekday() in weekdays)
        }
        if added:
            regions[region] = region if region.endswith(f"-{name}") else f"{region} ({name})"
            missing.update(added.keys())
    if not regions:
        return ()
    holiday, example = missing.most_common(1)[0][0], next(iter(regions))
    shown = [*(regions.values() if len(regions) <= _MOST_NAMED else regions)]
    return (Finding("regional-holidays", place=place, holiday=holiday, regions=shown, example=example),)


def _named(country: str, region: str | None, years: Iterable[int]) -> dict[date, str]:
    import holidays

    # It warns of each year for which a lunar calendar is not yet fixed.
    with warnings.catch_warnings(action="ignore"):
        return dict(holidays.country_holidays(country, region, years, language="en_US"))


def _key(name: str) -> str:
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", name.casefold())))


@cache
def _codes(place: str) -> tuple[str, str | None]:
    import holidays
    from holidays.registry import COUNTRIES, FINANCIAL

    known = {_key(name): names[1] for names in (*FINANCIAL.values(), *COUNTRIES.values()) for name in names}
    if _key(place) in known and not re.match(r"\w\w\W|\w\w_", place):
        return known[_key(place)], None
    name, region = [*re.split(r"[-_/: ]", place.strip(), maxsplit=1), ""][:2]
    hint = "try US, DE or DE-BY"
    if country := known.get(_key(name)):
        calendar = holidays.country_holidays(country)
        regions = {_key(alias): code for alias, code in calendar.subdivisions_aliases.items()}
        regions |= {_key(code): code for code in calendar.subdivisions}
        if not region or _key(region) in regions:
            return country, regions.get(_key(region))
        hint = f"the regions of {country} are {listed(calendar.subdivisions, 60) or 'not told apart'}"
    raise InputError(f"holidays: '{place}' is not a known country or region; {hint}")
