"""A table's cells, and their text."""

import datetime
import re
import unicodedata
from functools import lru_cache

from pmsp.base.errors import InputError

Cell = str | float | int | bool | datetime.date | datetime.time | datetime.timedelta

# A spreadsheet runs text that begins with one of these, unless an apostrophe comes first.
FORMULA_SIGNS = ("=", "+", "-", "@", "\t", "\r")

_INVISIBLE = dict.fromkeys([0, 0xAD, 0x200B, 0x200E, 0x200F, 0x2060, 0xFEFF])
_PLAIN = str.maketrans({"–": "-", "—": "-", "−": "-", "‐": "-", "⁄": "/", "×": "x", "’": "'"})
_FRACTION = re.compile("(?=[¼-¾⅐-⅞])")
KEPT_AS_TEXT = re.compile(r'="([^"]*)"')
NOTHING = {"", "-", "--", "---", "n/a", "na", "n.a.", "null", "none", "k.a.", "n/d", "s/o"}

# A formula that was saved with no value is this text, followed by the formula.
UNSAVED = "#UNSAVED "
# #REF! and #¿NOMBRE? in any language, #N/A in ours, a column too narrow to show, and LibreOffice's Err:502.
_ERROR = re.compile(r"#[¡¿]?[^\W\d][\w/. ]{1,14}[!?]|#(?:N/[ADB]|NV|GETTING_DATA)|#{3,}|Err:\d{3}", re.I)


class InPercent(float):
    """A number that its format follows with a per cent sign, but does not multiply: 5, shown as 5%."""


class UnclearError(InputError):
    """A value that cannot be read for certain. The message continues a sentence about the value.

    Attributes:
        meanings: What this very value may mean, each of which is offered as an answer.
    """

    def __init__(self, cause: str, *meanings: str) -> None:
        super().__init__(cause)
        self.meanings = meanings


@lru_cache(maxsize=2**14, typed=True)
def text_of(cell: Cell) -> str:
    """The cell as its user sees it, on one line."""
    if isinstance(cell, float) and cell.is_integer() and abs(cell) < 1e18:
        return str(int(cell))
    text = str(cell)
    if not text.isascii() or not text.isprintable():
        text = unicodedata.normalize("NFC", text.translate(_INVISIBLE))
    text = " ".join(text.split())
    if text.startswith("'") and text[1:].startswith((*FORMULA_SIGNS, "0")):
        return text[1:]
    # Exports write ="00417" so that Excel keeps the zeros.
    return kept[1] if text.startswith('="') and (kept := KEPT_AS_TEXT.fullmatch(text)) else text


@lru_cache(maxsize=2**14, typed=True)
def folded(cell: Cell) -> str:
    """The text in lower case with no accents, for comparing with our words."""
    text = text_of(cell).casefold()
    if text.isascii():
        return text
    parts = unicodedata.normalize("NFKD", _FRACTION.sub(" ", text)).translate(_PLAIN)
    return "".join(char for char in parts if not unicodedata.combining(char)).strip()


def says_nothing(cell: Cell) -> bool:
    """Whether the cell is blank, or a way to write a blank such as "-" or "n/a". An error cell is not."""
    return folded(cell) in NOTHING


def fault_of(cell: Cell) -> str:
    """Why a cell has no value that can be used, as the end of a sentence about it; else empty.

    An error cell holds its text, such as "#N/A", and a formula with no stored value begins with `UNSAVED`.
    """
    if not isinstance(cell, str) or not (text := cell.strip()).startswith(("#", "Err:")):
        return ""
    if text.startswith(UNSAVED):
        return "is a formula with no stored value (open the workbook in a spreadsheet and save it)"
    return "is a spreadsheet's error, and not a value" if _ERROR.fullmatch(text) else ""


def require_value(cell: Cell) -> None:
    """Raises `UnclearError` for a cell that has a `fault_of`."""
    if fault := fault_of(cell):
        raise UnclearError(fault)
