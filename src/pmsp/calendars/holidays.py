"""Public holidays, from the holidays package."""

from datetime import date

from pmsp.base.errors import InputError


def public_holidays(place: str, days: range) -> set[int]:
    """The holidays of a country or region in the years of `days`, as ordinals. No place has none."""
    if not place:
        return set()
    import holidays

    country, _, region = place.upper().replace("_", "-").partition("-")
    years = range(date.fromordinal(days[0]).year, date.fromordinal(days[-1]).year + 1)
    try:
        found = holidays.country_holidays(country, subdiv=region or None, years=years)
    except NotImplementedError:
        regions = holidays.list_supported_countries().get(country)
        known = f"the regions of {country} are {', '.join(regions)}" if regions else "try US, DE or DE-BY"
        raise InputError(f"holidays: '{place}' is not a known country or region; {known}") from None
    return {day.toordinal() for day in found}
