"""One try at reading a source under its options. Both `read_jobs` and `preview_jobs` make one."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from pmsp.base.errors import InputError
from pmsp.base.files import PathLike, naming, read_bytes
from pmsp.base.findings import Finding, finding_of
from pmsp.jobs.job_list import JobList
from pmsp.jobs.rules import Rules, in_force
from pmsp.plants import file_format
from pmsp.plants.plant import Plant, changed_plant
from pmsp.readers.formats.book import Book
from pmsp.readers.formats.opening import is_own_document, open_book, read_book
from pmsp.readers.frames import Frame, book_of
from pmsp.readers.mappings import save_answers, with_saved_answers
from pmsp.readers.options import HORIZON_OPTIONS, checked, reading_of, rules_of
from pmsp.readers.plant_workbook import is_plant_workbook, read_plant_workbook
from pmsp.readers.side_tables import SIDE_FILES, SideTable, is_file, read_side_tables, side_sheets
from pmsp.readers.side_tables.columns import ORDER_KINDS
from pmsp.readers.tables.job_file import JobFile
from pmsp.readers.tables.reading import TableReading

_FRAME = "the data frame"


@dataclass(frozen=True)
class Attempt:
    """What came of reading a job list: the list, or else a refusal that names the file."""

    book: Book
    found: TableReading
    jobs: JobList | None
    refusal: str = ""
    side_tables: Sequence[SideTable] = ()


def attempt(source: PathLike | Frame, rules: Rules | None, options: Mapping[str, Any]) -> Attempt | Plant:
    """Reads a plant, or tries to read a job list. `options` win over `rules`.

    Raises:
        InputError: An option is wrong, or a file cannot be opened.
    """
    given = _given_rules(rules) | with_saved_answers(options)
    files = {name: given[name] for name in SIDE_FILES if is_file(given.get(name))}
    files |= {name: given[name] for name in ORDER_KINDS if name in given}
    values = checked({name: value for name, value in given.items() if name not in files})
    if not isinstance(source, str | os.PathLike):
        if not hasattr(source, "itertuples"):
            raise InputError(f"expected a path or a pandas data frame, found a {type(source).__name__}")
        return _read_list(None, book_of(source), given, values)
    reading, content = reading_of(values), read_bytes(source)
    with naming(source):
        if is_own_document(content, reading.encoding):
            return _adjusted(Plant(**file_format.read(content)), values | files)
        book = open_book(
            content, suffix=Path(source).suffix, encoding=reading.encoding, column=reading.column
        )
        if is_plant_workbook(book):
            return _adjusted(
                read_plant_workbook(Path(source).stem, book, values.get("periods")), values | files
            )
    return _read_list(source, book, given, values)


def _given_rules(rules: Rules | None) -> dict[str, Any]:
    if not isinstance(rules, Rules | None):
        raise InputError(f"rules: expected Rules, found a {type(rules).__name__}")
    return {name: getattr(rules, name) for name in rules.to_dict()} if rules else {}


def _read_list(
    path: PathLike | None, book: Book, given: Mapping[str, Any], values: Mapping[str, Any]
) -> Attempt:
    reading, name = reading_of(values), _FRAME if path is None else path
    assets = (
        read_book(reading.assets, encoding=reading.encoding, column=reading.column)
        if reading.assets
        else None
    )
    in_book = side_sheets(book)
    with naming(name):
        found = TableReading(book, assets, reading, {each.sheet.name for each in in_book})
    try:
        side = read_side_tables(given, book, in_book, reading, path=name)
    except InputError as error:
        if not error.questions:
            raise
        return _refused(book, found, error)
    rules = rules_of({**values, **side.rules})
    with naming(name):
        found.read_jobs(in_force(rules), side.metered)
    if found.doubts.blocked:
        refusal = Finding("at", place=str(name), finding=found.doubts.refusal())
        return Attempt(book, found, None, refusal, side.tables)
    try:
        notes = (*found.doubts.notes(), *side.review(found.jobs))
    except InputError as error:
        return _refused(book, found, error)
    for question in side.weekly.questions:
        found.doubts.offer(question)
    if "save_mapping" in values:
        narrowed = {**given, "means": reading.reach.narrowed(reading.means)}
        save_answers(values["save_mapping"], narrowed, found.date_order)
    if path is None:
        unnamed = JobList("", tuple(found.jobs), rules, notes, **side.weekly.fields)
        return Attempt(book, found, unnamed, side_tables=side.tables)
    others = [given.get(each, False) for each in (*SIDE_FILES, "assets", "mapping")]
    jobs = JobFile(
        Path(path).stem,
        tuple(found.jobs),
        rules,
        notes,
        **side.weekly.fields,
        path=Path(path),
        book=book,
        layouts=found.sheets.jobs,
        rows=found.rows,
        later_rows=found.later_rows,
        timezone=reading.default.get("timezone", ""),
        date_order=found.date_order,
        registers=found.sheets.registers,
        inputs=tuple(Path(each).absolute() for each in (path, *others) if is_file(each)),
    )
    return Attempt(book, found, jobs, side_tables=side.tables)


def _refused(book: Book, found: TableReading, error: InputError) -> Attempt:
    """A side table's questions are put with the list's own."""
    for question in error.questions:
        found.doubts.offer(question)
    return Attempt(book, found, None, finding_of(error))


def _adjusted(plant: Plant, values: Mapping[str, Any]) -> Plant:
    if foreign := [name for name in values if name not in (*HORIZON_OPTIONS, "alpha")]:
        raise InputError(Finding("not_for_plants", option=foreign[0].replace("_", "-")))
    if values.keys() & {"start", "period"}:
        rules_of({"periods": plant.periods} | dict(values))  # refused now, and not after the search
    if values.get("periods", plant.periods) != plant.periods:
        plant = changed_plant(plant, periods=values["periods"])
    return plant.with_alpha(values["alpha"]) if "alpha" in values else plant


def attempt_list(source: PathLike | Frame, rules: Rules | None, options: Mapping[str, Any]) -> Attempt:
    """As `attempt`, but a plant is refused."""
    found = attempt(source, rules, options)
    if isinstance(found, Plant):
        raise InputError(f"{source}: this is a plant of cycles, and not a job list")
    return found
