"""What an XLSX workbook holds beyond its values: errors, unsaved formulas, formats and hidden rows."""

import io
import posixpath
import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from xml.parsers.expat import ExpatError
from xml.sax.saxutils import quoteattr
from zipfile import ZipFile

from pmsp.readers.formats.book import Sheet
from pmsp.readers.formats.number_formats import BUILT_IN, as_shown, telling_part
from pmsp.readers.formats.safe_xml import Attributes, local, tags, walk
from pmsp.readers.formats.workbook_size import column_number, whole_tags
from pmsp.values.cells import UNSAVED, fault_of

WORKBOOK, STYLES = "xl/workbook.xml", "xl/styles.xml"
STRICT = b"http://purl.oclc.org/ooxml/"

_STRICT_NAME = re.compile(rb"http://purl\.oclc\.org/ooxml/(\w+)/")
_FORMULA = rb"</(?:\w+:)?f>|<(?:\w+:)?f\s[^<>]*/>"
_HAS_FORMULA = re.compile(_FORMULA)
_RICH_TEXT = re.compile(rb"<(?:\w+:)?rPr\b")
_HINTS = (
    rb"""t=["']e["']""",
    rb"""hidden=["'](?:1|true)""",
    rb"(?:%s)(?!\s*<(?:\w+:)?v>[^<])" % _FORMULA,
)
_EXTRA_PARTS = {
    "xl/vbaProject": "macros",
    "xl/charts/": "charts",
    "xl/media/": "pictures",
    "xl/ctrlProps/": "controls",
    "xl/slicers/": "slicers",
}


def rewritten(content: bytes, change: Callable[[str, bytes], bytes]) -> bytes:
    """The archive with each part as `change` gives it, from its name and bytes."""
    result = io.BytesIO()
    with ZipFile(io.BytesIO(content)) as old, ZipFile(result, "w") as new:
        for name in dict.fromkeys(old.namelist()):
            new.writestr(name, change(name, old.read(name)))
    return result.getvalue()


def transitional(name: str, part: bytes) -> bytes:
    """A part of a Strict Open XML workbook under the usual namespaces, which libraries know."""
    if not name.endswith((".xml", ".rels")):
        return part
    part = _STRICT_NAME.sub(rb"http://schemas.openxmlformats.org/\1/2006/", part)
    return part.replace(b"/extendedProperties", b"/extended-properties")


def plain_styles(name: str, part: bytes) -> bytes:
    """The styles part cut down to its number formats, which tell dates from numbers."""
    if name != STYLES:
        return part
    codes, styles = _formats(part)
    formats = "".join(f'<numFmt numFmtId="{key}" formatCode={quoteattr(codes[key])}/>' for key in codes)
    cells = "".join(f'<xf numFmtId="{key}"/>' for key in styles)
    return f"<styleSheet><numFmts>{formats}</numFmts><cellXfs>{cells}</cellXfs></styleSheet>".encode()


def _formats(part: bytes) -> tuple[dict[str, str], list[str]]:
    """The format codes by number, and the number that each cell style has."""
    codes, styles, section = {}, [], ""

    def start(tag: str, attributes: Attributes) -> None:
        nonlocal section
        number = attributes.get("numFmtId", "")
        if (tag := local(tag)) in ("numFmts", "cellXfs", "cellStyleXfs", "dxfs"):
            section = tag
        elif (section, tag) == ("numFmts", "numFmt") and number.isdigit():
            codes[number] = attributes.get("formatCode", "")
        elif (section, tag) == ("cellXfs", "xf"):
            styles.append(number if number.isdigit() else "0")

    with suppress(ExpatError):
        walk(io.BytesIO(part), start)
    return codes, styles


def add_xlsx_details(archive: ZipFile, sheets: Sequence[Sheet]) -> set[str]:
    """Put them into the sheets. Returns what else the workbook holds, for `Book.extras`."""
    names = {name.lower(): name for name in archive.namelist()}
    codes, styles = _formats(archive.read(names[STYLES]) if STYLES in names else b"")
    formats = {str(at): (BUILT_IN | codes).get(key, "") for at, key in enumerate(styles)}
    formats = {style: code for style, code in formats.items() if telling_part(code)}
    about = tags(archive.open(WORKBOOK), "sheet", "calcPr")
    # Libraries that cannot calculate store 0 for every formula, and ask for a calculation on opening.
    uncalculated = any(each.get("fullCalcOnLoad") in ("1", "true") for _, each in about)
    hints = [*_HINTS, *[_FORMULA] * uncalculated]
    if formats:
        hints.append(rb"""s=["'](?:%s)["']""" % "|".join(formats).encode() if "0" not in formats else b"<")
    links = tags(archive.open("xl/_rels/workbook.xml.rels"), "Relationship")
    paths = {link["Id"]: posixpath.normpath(posixpath.join("/xl", link["Target"]))[1:] for _, link in links}
    parts = {
        each["name"]: paths[each["id"]].lower() for tag, each in about if tag == "sheet" and each.get("id")
    }
    extras = {
        what for start, what in _EXTRA_PARTS.items() if any(n.startswith(start) for n in names.values())
    }
    for sheet in sheets:
        part, telling = names.get(parts[sheet.name]) or names[parts[sheet.name][3:]], False
        for text in whole_tags(archive.open(part)):
            has_formulas = (b"</f>" in text or b":f>" in text) and bool(_HAS_FORMULA.search(text))
            telling = telling or any(re.search(h, text) for h in hints if has_formulas or _FORMULA not in h)
            extras |= {"formulas"} if has_formulas else set()
            extras |= {"rich text"} if b"rPr" in text else set()
        if telling:
            reader = _SheetDetails(sheet, formats)
            walk(archive.open(part), reader.start, reader.end, reader.texts.append)
            reader.finish(uncalculated)
    strings = names.get("xl/sharedstrings.xml")
    if strings and any(map(_RICH_TEXT.search, whole_tags(archive.open(strings)))):
        extras.add("rich text")
    return extras


class _SheetDetails:
    def __init__(self, sheet: Sheet, formats: dict[str, str]) -> None:
        self.texts: list[str] = []
        self._sheet, self._formats = sheet, formats
        self._row = self._skipped = 0
        self._place = ""  # of the last cell that gave its own; the others follow it
        self._cell: Attributes = {}
        self._parts: dict[str, str] = {}
        self._zeros: list[tuple[int, int, str]] = []
        self._calculated = False

    def start(self, tag: str, attributes: Attributes) -> None:
        self.texts.clear()
        if (tag := local(tag)) == "c":
            self._cell, self._parts = attributes, {}
            place = attributes.get("r")
            self._place, self._skipped = (place, 0) if place else (self._place, self._skipped + 1)
        elif tag == "row":
            self._row, self._place, self._skipped = int(attributes.get("r", self._row + 1)), "", 0
            if attributes.get("hidden") in ("1", "true"):
                self._sheet.filtered.append(self._row - 1)

    def end(self, tag: str) -> None:
        if (tag := local(tag)) in ("v", "f", "is"):
            self._parts[tag] = "".join(self.texts)
        elif tag == "c" and self._parts:
            kind, code = self._cell.get("t"), self._formats.get(self._cell.get("s", "0"), "")
            if code or kind == "e" or "f" in self._parts:
                self._amend(kind, code)

    def _amend(self, kind: str | None, code: str) -> None:
        row = self._row - 1
        column = column_number(self._place.rstrip("0123456789").encode()) + self._skipped - 1
        sheet, value, formula = self._sheet, self._parts.get("v"), self._parts.get("f")
        if (
            formula is not None
            and "is" not in self._parts
            and (value is None or (not value and kind != "str"))
        ):
            sheet.put(row, column, f"{UNSAVED}={formula}")
        elif kind == "e":
            sheet.put(row, column, value if value and fault_of(value) else "#ERROR!")
        elif code and value:
            sheet.put(row, column, as_shown(sheet.cell(row, column), code))
        if formula is not None and value == "0":
            self._zeros.append((row, column, formula))
        elif formula is not None and value:
            self._calculated = True

    def finish(self, uncalculated: bool) -> None:
        for row, column, formula in self._zeros if uncalculated and not self._calculated else ():
            self._sheet.put(row, column, f"{UNSAVED}={formula}")
