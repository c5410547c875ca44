"""A job's readings and their trend towards its limit."""

import datetime

import msgspec


class Trend(msgspec.Struct, frozen=True, kw_only=True):
    """The readings that count for one job, and the line through them.

    Attributes:
        asset: The job's asset.
        job: The job's name.
        meter: Which of the asset's meters; empty if it has one.
        limit: The reading at which the job is due.
        dates: Of the readings since the job was last done.
        readings: One for each date.
        fitted: The line's value on the first date; None if there is no trend.
        per_day: The line's slope; None if there is no trend.
        reaches: The day on which the line reaches the limit; None if it does not.
    """

    asset: str
    job: str
    meter: str = ""
    limit: float
    dates: list[datetime.date]
    readings: list[float]
    fitted: float | None = None
    per_day: float | None = None
    reaches: datetime.date | None = None
