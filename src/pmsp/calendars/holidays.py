"""Public holidays, from the holidays package."""

import re
import unicodedata
import warnings
from datetime import date
from functools import cache

from pmsp.base.errors import InputError
from pmsp.base.wording import listed


def public_holidays(place: str, days: range) -> set[int]:
    """The holidays of `place` in the years of `days`, as ordinals. An empty place has none.

    A place is any country or market of the holidays package, by code or name, and maybe a region after
    a hyphen: "US", "DEU", "DE-BY", "DE-Augsburg", "NYSE". Case and accents do not matter.

    Raises:
        InputError: The package does not know the place.
    """
    if not place:
        return set()
    import holidays

    country, region = _codes(place)
    years = range(date.fromordinal(days[0]).year, date.fromordinal(days[-1]).year + 1)
    # It warns of each year for which a lunar calendar is not yet fixed.
    with warnings.catch_warnings(action="ignore"):
        return {day.toordinal() for day in holidays.country_holidays(country, region, years)}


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
