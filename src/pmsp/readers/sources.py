"""Opening any file that can be levelled."""

import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from pmsp.base.errors import InputError
from pmsp.base.files import PathLike, naming, read_bytes
from pmsp.jobs.job_list import JobList
from pmsp.plants import file_format
from pmsp.plants.plant import Plant, changed_plant
from pmsp.readers.formats.book import Book
from pmsp.readers.formats.encodings import decode
from pmsp.readers.formats.records import read_records
from pmsp.readers.formats.text_tables import read_text_table
from pmsp.readers.formats.workbooks import XLS_MARK, ZIP_MARK, read_workbook
from pmsp.readers.options import HORIZON_OPTIONS, ReadingOptions, checked, reading_of, rules_of
from pmsp.readers.plant_workbook import is_plant_workbook, read_plant_workbook
from pmsp.readers.tables.job_file import read_job_file

_JSON = re.compile(r'\s*(\{\s*["}]|\[\s*([\[\]{]|$))')
# Our own documents name their format, or else have keys that no job list has.
_OWN_DOCUMENT = re.compile(rb'"format"\s*:\s*"pmsp-|"(cycles|operations|starts)"\s*:\s*\{')


def read_jobs(path: PathLike, **options: Any) -> JobList:
    """Read a job list from CSV, TSV, XLSX, XLS, ODS or JSON records, ready for `solve`.

    The options are the flags of `pmsp-fast run` for job lists, with underscores: `start="2027-01-04"`,
    `tolerance_late="5%"`, `capacity={"Mechanical": 320}`, `column={"hours": "Est. time"}`.
    """
    source = load_source(path, **options)
    if isinstance(source, Plant):
        raise InputError(f"{path}: this is a plant of cycles, and not a job list")
    return source


def load_source(path: PathLike, **options: Any) -> Plant | JobList:
    """A plant file, a plant workbook or a job list, under the options of `read_jobs`."""
    values = checked(options)
    reading, content = reading_of(values), read_bytes(path)
    with naming(path):
        book = _open(content, reading, Path(path).suffix.lower())
        if book is None:
            return _adjusted(Plant(**file_format.read(content)), values)
        if is_plant_workbook(book):
            return _adjusted(read_plant_workbook(Path(path).stem, book, values.get("periods")), values)
    rules = rules_of(values)
    with naming(path):
        return read_job_file(Path(path), book, reading, rules)


def _open(content: bytes, reading: ReadingOptions, suffix: str) -> Book | None:
    """None for a plant file."""
    if content.startswith((ZIP_MARK, XLS_MARK)):
        return read_workbook(content)
    if content[:100].lstrip().startswith(b"{") and _OWN_DOCUMENT.search(content):
        return None
    decoded = decode(content, reading.encoding)
    if not _JSON.match(decoded.text) and not (suffix == ".json" and decoded.text.strip()):
        return read_text_table(decoded, reading.column)
    if decoded.text.lstrip().startswith("{") and _OWN_DOCUMENT.search(decoded.text.encode()):
        return None
    return read_records(decoded.text)


def _adjusted(plant: Plant, values: Mapping[str, Any]) -> Plant:
    if foreign := [name for name in values if name not in (*HORIZON_OPTIONS, "alpha")]:
        raise InputError(f"--{foreign[0].replace('_', '-')} is for job lists, and this is a plant of cycles")
    if values.keys() & {"start", "period"}:
        rules_of({"periods": plant.periods} | dict(values))  # refused now, and not after the search
    if values.get("periods", plant.periods) != plant.periods:
        plant = changed_plant(plant, periods=values["periods"])
    return plant.with_alpha(values["alpha"]) if "alpha" in values else plant
