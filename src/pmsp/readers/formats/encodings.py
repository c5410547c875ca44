"""From a text file's bytes to its text."""

import codecs
import re
from contextlib import suppress
from typing import NamedTuple

from pmsp.base.errors import InputError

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
_FAMILIAR = re.compile(f"[{_LETTERS}{_LETTERS.upper()}ºª°€£¥§µ²³¼½¾±×–—‘’“”„«»…·•¿¡®™©\xa0]")
# A capital inside a word, or a sign between letters, is a letter of another code page.
_ODD = re.compile(r"[a-z][À-Þ]|[a-zA-Z][‘“”„…·•¿¡£¥§®™©¼½¾±²³][a-z]|[^\x00-\x7f]{4}")
_SAMPLE = 2**18


class Decoded(NamedTuple):
    text: str
    encoding: str
    byte_order_mark: bool = False
    guessed: bool = False


def decode(content: bytes, encoding: str) -> Decoded:
    """`encoding` is the user's word, or empty."""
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
    guess = _guess(content)
    return Decoded(_strictly(content, guess), guess, guessed=True)


def _strictly(content: bytes, encoding: str) -> str:
    try:
        return content.decode(encoding)
    except LookupError:
        raise InputError(f"encoding: '{encoding}' is not known; try utf-8 or cp1252") from None
    except UnicodeError as error:
        line = content.count(b"\n", 0, getattr(error, "start", 0)) + 1
        raise InputError(
            f"line {line}: not valid {encoding} text; name the encoding with --encoding"
        ) from None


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
        oddness[encoding] = (foreign - len(_FAMILIAR.findall(text)) + len(_ODD.findall(text))) / foreign
    best = min(oddness, key=oddness.__getitem__)
    if oddness[best] <= 0.05:
        return best
    from charset_normalizer import from_bytes

    found = from_bytes(accented).best()
    return found.encoding if found else best
