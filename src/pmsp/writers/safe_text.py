"""Users' text stays text, wherever it is opened."""

import re

from pmsp.values.cells import FORMULA_SIGNS, KEPT_AS_TEXT

_HARMLESS = re.compile(r"[-+]?[\d.,]+ ?%?|-+")


def as_csv_text(text: str) -> str:
    """The apostrophe is the spreadsheets' own mark for text, and our reader takes it off again."""
    if kept := KEPT_AS_TEXT.fullmatch(text):
        text = kept[1]
    risky = text.startswith(FORMULA_SIGNS) or text.lstrip().startswith(FORMULA_SIGNS)
    return f"'{text}" if risky and not _HARMLESS.fullmatch(text) else text
