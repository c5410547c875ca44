"""The advice on replacement ages as one HTML file that opens offline."""

from collections.abc import Sequence

from pmsp.base.errors import InputError
from pmsp.base.files import PathLike, write_bytes
from pmsp.reliability.advice import IntervalAdvice
from pmsp.reliability.charts import chart_specs
from pmsp.writers.report.pages import render_page


def write_intervals(advice: Sequence[IntervalAdvice], path: PathLike, *, notes: Sequence[str] = ()) -> None:
    """Write a page with each type's figures, probability plot and cost curve.

    Args:
        advice: What `advise_intervals` gave.
        path: The HTML file. Its folder is made if need be.
        notes: Sentences for the end of the page, such as those from reading the records.

    Raises:
        InputError: There is no advice.
        OSError: The file cannot be written. An earlier one is left as it was.
    """
    if not advice:
        raise InputError("there is no advice to write")
    page = render_page("intervals.html", advice=advice, notes=notes, chart_specs=chart_specs)
    write_bytes(path, page.encode())
