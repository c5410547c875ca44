"""Users' text stays text, wherever it is opened."""

import re

from pmsp.values.cells import FORMULA_SIGNS, KEPT_AS_TEXT

_HARMLESS = re.compile(r"[-+]?[\d.,]+ ?%?|-+")
_MAY_BE_RISKY = re.compile(r"\0[\s=+@-]")


def as_csv_row(cells: list[str]) -> list[str]:
    """The cells through `as_csv_text`, which nearly every row is spared."""
    return list(map(as_csv_text, cells)) if _MAY_BE_RISKY.search("\0" + "\0".join(cells)) else cells


def as_csv_text(text: str) -> str:
    """The apostrophe is the spreadsheets' own mark for text, and our reader takes it off again."""
    if text[:1].isalnum():
        return text
    if kept := KEPT_AS_TEXT.fullmatch(text):
        text = kept[1]
    risky = text.startswith(FORMULA_SIGNS) or text.lstrip().startswith(FORMULA_SIGNS)
    return f"'{text}" if risky and not _HARMLESS.fullmatch(text) else text
