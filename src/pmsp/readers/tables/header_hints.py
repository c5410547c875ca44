"""What the single words of a header suggest, where the whole is no known name."""

import re
import tomllib
from functools import cache
from importlib import resources

from pmsp.values import words
from pmsp.values.cells import folded

# From this rank on, a header only holds a telling word, and its column's cells must bear it out.
HINTED = 5_000
TOTAL = {"total", "totales", "totale", "gesamt"}
READING_OF = {"next_due": "next_reading", "last_done": "last_reading"}
_LONGEST_HINTED = 6


@cache
def known_names() -> dict[str, dict[str, str]]:
    """The tables of column_names.toml."""
    return tomllib.loads(resources.files(__package__).joinpath("column_names.toml").read_text("utf-8"))


@cache
def _hints() -> dict[str, re.Pattern[str]]:
    """A long word may also end a German compound."""
    listed = {field: folded(text).split() for field, text in known_names()["hints"].items()}
    return {
        field: re.compile("|".join((r"\b" if len(word) < 6 else "") + rf"{word}\b" for word in hints))
        for field, hints in listed.items()
    }


def hinted(tokens: list[str]) -> dict[str, int]:
    """The rank of the one field at which the words of a header hint, if there is one."""
    found = [field for field, hint in _hints().items() if hint.search(" ".join(tokens))]
    if not found or found[0] == "never" or len(tokens) > _LONGEST_HINTED:
        return {}
    is_work = found[0] in ("hours", "man_hours")
    if is_work and not word_list("not_work").isdisjoint(tokens):
        return {}
    if TOTAL.isdisjoint(tokens):
        return {found[0]: HINTED + 1}
    # Of several columns of hours, the total is the job's.
    return {found[0]: HINTED} if is_work else {}


def reading_in(tokens: list[str], unit: str) -> dict[str, int]:
    """The ranks of a header such as "Odometer", whose numbers might pass for a spreadsheet's days."""
    if not word_list("not_reading").isdisjoint(tokens):
        return {}
    shown = not word_list("reading").isdisjoint(tokens)
    if not word_list("date").isdisjoint(tokens):
        return {"reading_date": HINTED} if shown else {}
    for name, field in (("since", "used_reading"), ("left", "left_reading")):
        if not word_list(name).isdisjoint(tokens):
            return {field: HINTED} if shown or unit in words.METERS else {}
    when = next((field for field in READING_OF if _hints()[field].search(" ".join(tokens))), "")
    if shown and when == "last_done" and word_list("service").isdisjoint(tokens):
        # "Last reading" is the latest, unless another column is that.
        return {"current_reading": HINTED + 2, "last_reading": HINTED + 2}
    if (shown or unit in words.METERS) and (
        when or (not word_list("service").isdisjoint(tokens) and "at" in tokens)
    ):
        return {READING_OF[when or "last_done"]: HINTED}
    now = not word_list("now").isdisjoint(tokens)
    return {"current_reading": HINTED + (not now)} if shown or (now and unit in words.METERS) else {}


@cache
def word_list(name: str) -> frozenset[str]:
    """One of the lists of words in column_names.toml."""
    return frozenset(folded(known_names()["words"][name]).split())
