"""Our JSON documents: decoding with errors that name the field, and checking format and version."""

import json
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from typing import Annotated, Any, TypeVar

import msgspec
import msgspec.inspect
import numpy as np

from pmsp.base import limits
from pmsp.base.errors import InputError, did_you_mean

T = TypeVar("T")

AMOUNT_EXPECTED = f"expected a finite number from 0 to {limits.MAGNITUDE:.0e}"

_TEXT_OR_NOT_FINITE = re.compile(rb'("(?:[^"\\]|\\.)*+"?)|-?(?:NaN|Infinity)')
# Finding repeated keys, or the field of a NaN, takes a slow second pass: not worth it in huge files.
_EDITABLE_BYTES = 16 * 2**20
_OUT_OF_RANGE = ("Expected `float` >= 0.0", f"Expected `float` <= {limits.MAGNITUDE}", "Number out of range")
_TYPE_NAMES = {
    "float": "a number",
    "int": "a whole number",
    "str": "text",
    "bool": "true or false",
    "array": "a list",
    "object": "an object",
}


class _Header(msgspec.Struct):
    format: str | None = None
    version: Annotated[int, msgspec.Meta(ge=1)] = 1


def as_utf8(content: bytes) -> bytes:
    """Standard JSON from what tools save, such as UTF-16 or a byte-order mark on Windows."""
    encoding = json.detect_encoding(content)
    try:
        if encoding != "utf-8" or not content.isascii():
            content = content.decode(encoding).encode()
    except UnicodeError:
        raise InputError("the file is not UTF-8 text; save it as UTF-8") from None
    if len(content) <= _EDITABLE_BYTES and (b"NaN" in content or b"Infinity" in content):
        # Python writes these, though JSON has neither. As a number out of range, the error names its field.
        return _TEXT_OR_NOT_FINITE.sub(lambda found: found[1] or b"1e999", content)
    return content


def require_format(content: bytes, name: str, newest: int) -> None:
    """Raise `InputError` if the document names another format, or a version above `newest`."""
    header = decode(content, _Header)
    if header.format not in (None, name):
        raise InputError(f"format: expected '{name}', found {header.format!r}")
    if header.version > newest:
        raise InputError(
            f"version: the file has format version {header.version} and this release reads up to "
            f"{newest}; upgrade pmsp-fast"
        )


def require_distinct_keys(content: bytes) -> None:
    """JSON decoders keep the last of two equal keys, and would drop an operation or cycle in silence."""

    def check(pairs: list[tuple[str, object]]) -> None:
        for key, count in Counter(key for key, _ in pairs).items():
            if count > 1:
                raise InputError(f"duplicate key '{key}', used {count} times in one object")

    if len(content) <= _EDITABLE_BYTES:
        # Any other fault is for `decode` to name.
        with suppress(RecursionError, json.JSONDecodeError):
            json.loads(content, object_pairs_hook=check, parse_int=len)


def decode(content: bytes | msgspec.Raw, kind: type[T]) -> T:
    """Not strict, since spreadsheets and data frames export 4 as 4.0 or "4"."""
    try:
        return msgspec.json.decode(content, type=kind, strict=False)
    except msgspec.ValidationError as error:
        raise InputError(_field_first(str(error), kind)) from None
    except msgspec.DecodeError as error:
        raise InputError(_syntax_message(str(error), bytes(content))) from None
    except RecursionError:
        raise InputError("the JSON is nested too deeply") from None


def convert(value: object, kind: type[T]) -> T:
    """Validate Python objects, NumPy's included, as `decode` validates a file."""
    try:
        return msgspec.convert(msgspec.to_builtins(value, enc_hook=plain), kind, strict=False)
    except (msgspec.ValidationError, TypeError, UnicodeError) as error:
        raise InputError(_field_first(str(error), kind)) from None


def encode(document: dict[str, Any]) -> bytes:
    """One line per top-level key, so that the headline figures can be read by eye."""
    return b"".join(encoded_parts(document))


def encoded_parts(document: dict[str, Any]) -> Iterator[bytes]:
    """What `encode` gives, a key at a time, so that a large document is never whole in memory."""
    for index, (key, value) in enumerate(document.items()):
        yield b'%s\n "%s": ' % (b"," if index else b"{", key.encode())
        yield msgspec.json.encode(value, enc_hook=plain)
    yield b"\n}\n"


def plain(value: object) -> object:
    """A finding, an array, a mapping or another iterable as built-in values, or else `TypeError`."""
    if isinstance(value, str):
        return str(value)
    if hasattr(value, "__array__"):
        return np.asarray(value).tolist()
    if isinstance(value, Mapping):
        return dict(value)
    if isinstance(value, Iterable):
        return list(value)
    raise TypeError(f"a {type(value).__name__} cannot be used here")


def _field_first(message: str, kind: type) -> str:
    cause, _, place = message.partition(" - at `$")
    if unknown := re.search(r"unknown field `(.*)`", cause):
        cause = (
            f"unknown key '{unknown[1]}'{did_you_mean(unknown[1], _keys(msgspec.inspect.type_info(kind)))}"
        )
    elif missing := re.search(r"missing required field `(.*)`", cause):
        cause = f"the key '{missing[1]}' is missing"
    elif cause in _OUT_OF_RANGE:
        cause = AMOUNT_EXPECTED
    else:
        cause = re.sub(r"`([^`]*)`", _type_words, cause[0].lower() + cause[1:])
    field = place.rstrip("`").lstrip(".")
    return f"{field}: {cause}" if field else cause


def _type_words(quoted: re.Match[str]) -> str:
    return " or ".join(_TYPE_NAMES.get(name, name) for name in quoted[1].split(" | "))


def _keys(info: msgspec.inspect.Type) -> list[str]:
    if isinstance(info, msgspec.inspect.StructType):
        return [key for field in info.fields for key in (field.encode_name, *_keys(field.type))]
    if isinstance(info, msgspec.inspect.CollectionType):
        return _keys(info.item_type)
    return []


def _syntax_message(message: str, content: bytes) -> str:
    found = re.search(r"JSON is malformed: (.*) \(byte (\d+)\)", message)
    if not found:
        return "the file is empty" if not content.strip() else "not valid JSON: it ends too early"
    offset = int(found[2])
    line = content.count(b"\n", 0, offset) + 1
    near = content[max(0, offset - 30) : offset + 10].decode(errors="ignore")
    return f"line {line}: not valid JSON: {found[1]}, near {' '.join(near.split())!r}"
