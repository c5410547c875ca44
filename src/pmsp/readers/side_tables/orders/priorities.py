"""A column of priorities as numbers, the lowest first."""

import re
from collections import Counter
from collections.abc import Iterable
from itertools import combinations

from pmsp.readers.side_tables.orders.words import meanings, phrase
from pmsp.values.cells import Cell, UnclearError, folded, says_nothing

_LEVELS = ("emergency", "urgent", "high", "medium", "low", "very low")
_INITIALS = {"h": "high", "m": "medium", "l": "low"}
_NUMBERED = re.compile(
    r"(?:p|pri|prio|priorit\w+|priorida\w+|level)?[ -]?(\d{1,6}(?:[.,]\d{1,2})?)(?![\d.,]*\d)(.*)"
)
_NUMBER_LAST = re.compile(r"(\D+) \(?p?(\d)\)?")
_LETTERED = re.compile(r"([a-f])(?: ?[-:.(=].*)?")
# "24 hours" is a time to respond, and no rank.
_TIME = re.compile(r" ?(?:h|hrs?|hours?|d|days?|w|wks?|weeks?|months?|tage?n?|std|dias?|jours?|horas?)\b")
_STARS = re.compile(r"[★⭐*]+☆*|☆+")
_ANSWERS = {"word": ("high", "medium", "low"), "letter": ("A", "B", "C"), "stars": ("***", "**", "*")}
_ODOO_TOP = 3


class Priorities:
    """The scale of one column. Most of its cells show which it is, and any other is asked about.

    Args:
        written: The column's cells, before any answer.
        more_is_higher: The system's numbers rise with the priority, as Odoo's stars do.
    """

    def __init__(self, written: Iterable[Cell], *, more_is_higher: bool) -> None:
        cells = Counter(cell for cell in written if not says_nothing(cell))
        scales: Counter[str] = Counter()
        for cell, count in cells.items():
            scales[_place(cell)[0]] += count
        self._scale = next((scale for scale, _ in scales.most_common() if scale not in ("", "none")), "")
        self._written = set(map(folded, cells))
        labelled = {(rank, level) for scale, rank, level in map(_place, cells) if scale == "number" and level}
        slopes = [(a - b) * (c - d) for (a, c), (b, d) in combinations(labelled, 2)]
        self._top = float(_ODOO_TOP) if more_is_higher else None
        if any(slopes):  # as in "1-Low" and "3-High"
            self._top = max(rank for rank, _ in labelled) if sum(slopes) < 0 else None

    def parse(self, cell: Cell, _: str) -> float | None:
        """The cell's rank, or None for no priority. Raises `UnclearError`."""
        scale, rank, _level = _place(cell)
        if scale == "none":
            return None
        if not scale or (scale != self._scale and folded(cell) in self._written):
            answers = ("1", "2", "3") if self._scale == "number" else _ANSWERS[self._scale or "word"]
            raise UnclearError("has no known place among the priorities", *answers)
        return self._top + 1 - rank if scale == "number" and self._top is not None else rank


def _place(cell: Cell) -> tuple[str, float, int]:
    """The cell's scale, its rank there, and the level of any word that it has, from 1."""
    text = folded(cell)
    if _STARS.fullmatch(stars := re.sub("[ \ufe0f]", "", text)):
        return "stars", 6.0 - len(stars.rstrip("☆")), 0
    if level := _level(text):
        return "word", float(level), level
    if meanings("priority").get(phrase(text)) == "none":
        return "none", 0.0, 0
    if (found := _NUMBERED.fullmatch(text)) and not _TIME.match(found[2]):
        return "number", float(found[1].replace(",", ".")), _level(found[2])
    if (found := _NUMBER_LAST.fullmatch(text)) and (level := _level(found[1])):
        return "number", float(found[2]), level
    if found := _LETTERED.fullmatch(text):
        return "letter", float("abcdef".index(found[1]) + 1), 0
    return "", 0.0, 0


def _level(text: str) -> int:
    words = re.sub(r" ?\bpriori\w+ ?", "", phrase(text))
    meaning = meanings("priority").get(_INITIALS.get(words, words))
    return _LEVELS.index(meaning) + 1 if meaning in _LEVELS else 0
