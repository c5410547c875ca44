"""From a text file's bytes to its text."""

import codecs
import re
from contextlib import suppress
from typing import NamedTuple

from pmsp.base.errors import InputError
from pmsp.base.findings import Finding

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}
# What Excel saves as "CSV", "CSV (Macintosh)" and "CSV (MS-DOS)" in the five languages that we read.
_WESTERN = ("cp1252", "mac_roman", "cp850")
_LETTERS = "áàâãäçéèêëíîïñóôõöœúùûüßøåæ"
_FAMILIAR = re.compile(f"[{_LETTERS}{_LETTERS.upper()}ºª°€£¥§µ²³¼½¾±×–—‘’“”„«»…·•¿¡®™©´÷¢‰\xa0]")
# A capital inside a word, or a sign between letters, is a letter of another code page.
_ODD = re.compile(r"[a-z][À-ÖÙ-Þ]|[a-zA-Z][‘“”„…•¿¡£¥§®™©¼½¾±²³÷¢‰][a-z]|[^\x00-\x7f]{4}")
# Units do have signs between their letters: N·m, W/m²K, m³h.
_UNIT = re.compile(r"(?<![^\W\d])(?:[kcmdN]?m|ft|in)[²³](?=[a-z]\b)|(?<=\d) ?[°±µ×·Ø²³]+")
_DECLARED = re.compile(rb"""<(?:meta|\?xml)\b[^>]*(?:charset|encoding)=["']?([\w-]+)""", re.I)
_SAMPLE = 2**18


class Decoded(NamedTuple):
    """A file's text, how it was encoded, and whether that is a guess."""

    text: str
    encoding: str
    byte_order_mark: bool = False
    guessed: bool = False


def decode(content: bytes, encoding: str, *, declared: str = "") -> Decoded:
    """The text in the user's `encoding` or, if that is empty, in the one that the bytes show.

    What a page declares, in itself or as `declared`, counts only if it is not UTF-8, as many claim wrongly.

    Raises:
        InputError: The bytes are no text, or not valid in that encoding.
    """
    for mark, marked in _MARKS.items():
        if content.startswith(mark):
            return Decoded(_strictly(content[len(mark) :], marked), marked, byte_order_mark=True)
    if encoding:
        return Decoded(_strictly(content, encoding), encoding)
    head = content[:2000]
    for wide, high_bytes in (("utf-16-le", head[1::2]), ("utf-16-be", head[::2])):
        if high_bytes.count(0) > 0.6 * len(high_bytes):
            return Decoded(_strictly(content, wide), wide)
    if 0 in head.rstrip(b"\0"):
        raise InputError("this is not a table: expected CSV, TSV, XLSX, XLS, ODS or JSON")
    with suppress(UnicodeError):
        return Decoded(content.decode(), "utf-8")
    if own := _DECLARED.search(head):
        declared = declared or own[1].decode()
    with suppress(UnicodeError, LookupError):
        if declared and not declared.lower().startswith("utf"):
            # Browsers read Latin-1 as cp1252, and so pages say the one and mean the other.
            named = "cp1252" if codecs.lookup(declared).name == "iso8859-1" else declared
            return Decoded(content.decode(named), named)
    guess = _guess(content)
    return Decoded(_strictly(content, guess), guess, guessed=True)


def _strictly(content: bytes, encoding: str) -> str:
    try:
        return content.decode(encoding)
    except LookupError:
        raise InputError(f"encoding: '{encoding}' is not known; try utf-8 or cp1252") from None
    except UnicodeError as error:
        line = content.count(b"\n", 0, getattr(error, "start", 0)) + 1
        raise InputError(Finding("encoding_wrong", line=line, encoding=encoding)) from None


def _guess(content: bytes) -> str:
    """A few accents are too little for statistics, so the Western code pages are tried by eye first."""
    accented = b"\n".join(line for line in content.splitlines() if not line.isascii())[:_SAMPLE]
    readable = accented.decode(errors="replace")
    if len(re.findall("[À-ÿ]", readable)) > readable.count("\ufffd"):
        return "utf-8"  # with a stray byte, which strict decoding will point to
    oddness = {}
    for encoding in _WESTERN:
        text = accented.decode(encoding, "replace")
        foreign = len(re.findall(r"[^\x00-\x7f]", text))
        oddness[encoding] = (
            foreign - len(_FAMILIAR.findall(text)) + len(_ODD.findall(_UNIT.sub(" ", text)))
        ) / foreign
    best = min(oddness, key=oddness.__getitem__)
    if oddness[best] <= 0.05:
        return best
    from charset_normalizer import from_bytes

    found = from_bytes(accented).best()
    return found.encoding if found else best
