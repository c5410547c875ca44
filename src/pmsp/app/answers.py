"""The planner's answers on how to read a list. A corrected cell is one of them."""

import re
from collections.abc import Iterator

import msgspec

import pmsp
from pmsp.app.models.lists import CellCorrection, GivenAnswer
from pmsp.app.refusals import NotFoundError
from pmsp.app.store.sites import Options, Site, SiteChange
from pmsp.app.workspace import Workspace

# The longer keys of `means`: COLUMN:TEXT and COLUMN@ROW:TEXT.
_KEY = re.compile(r"(?P<column>[^:@]*[^\W\d][^:@]*)(?:@(?P<row>[^:]*))?:(?! )(?P<text>.*)", re.DOTALL)
_FIRST = {"dmy": "day", "mdy": "month", "ymd": "year"}
_SAID = {
    "decimal": "Decimals follow a {}",
    "usage": "Assets are used {}",
    "critical": "{} is the highest criticality",
    "sheet": "Only sheet {} is read",
    "encoding": "The text is in {}",
}


def given_answers(reading: Options, fields: dict[str, str]) -> list[GivenAnswer]:
    """Each answer as a sentence, so that none works unseen. `fields` has the fields' plain names."""
    return [
        GivenAnswer(option=option, key=key, text=_sentence(option, key or "", value, fields))
        for option, key, value in each_answer(reading)
    ]


def each_answer(reading: Options) -> Iterator[tuple[str, str | None, object]]:
    """The option, the key if the option is a table, and the value."""
    for option, value in reading.items():
        for key, each in value.items() if isinstance(value, dict) else [(None, value)]:
            yield option, key, each


def is_correction(option: str, key: str | None) -> bool:
    """Whether the answer is for one cell."""
    return option == "means" and bool((found := _KEY.fullmatch(key or "")) and found["row"])


def merged(reading: Options, more: Options) -> Options:
    """The answers of both. Those that are tables are merged key by key."""
    return reading | {
        option: reading.get(option, {}) | value if isinstance(value, dict) else value
        for option, value in more.items()
    }


def without(reading: Options, option: str, key: str | None) -> Options:
    """All answers but one."""
    others = {name: value for name, value in reading.items() if name != option}
    table = reading.get(option)
    rest = {name: each for name, each in table.items() if name != key} if isinstance(table, dict) else {}
    return others | {option: rest} if rest and key is not None else others


def set_answers(work: Workspace, site: Site, rules: Options, reading: Options, label: str) -> Site:
    """Replace the answers, and remember them. Raises `InputError` for options that do not fit the list."""
    _preview(work, site, rules, reading)
    if reading != site.contents.reading:
        site = work.sites.record(SiteChange(site, reading=reading), label)
    remember_answers(work, site, rules)
    return site


def remember_answers(work: Workspace, site: Site, rules: Options) -> None:
    """Keep the answers for the next site whose list has this shape. Corrections stay with their own."""
    general = site.contents.reading
    for option, key, _ in each_answer(site.contents.reading):
        general = without(general, option, key) if is_correction(option, key) else general
    work.sites.remember(work.reader.preview(site.contents, rules).shape, general)


def add_answers(work: Workspace, site: Site, rules: Options, more: Options) -> Site:
    """Add to the answers. Raises `InputError` for a typed one that settles nothing."""
    reading = merged(site.contents.reading, more)
    before, after = work.reader.preview(site.contents, rules), _preview(work, site, rules, reading)
    for option, key, value in each_answer(more):
        path = (option,) if key is None else (option, key)
        still_open = any(question.blocking and question.typed == path for question in after.questions)
        is_refused = f"'{value}'" in _complaints(after) and f"'{value}'" not in _complaints(before)
        if any(question.typed == path for question in before.questions) and (still_open or is_refused):
            raise pmsp.InputError(f"'{value}' cannot be read there either, so that answer was not kept.")
    return set_answers(work, site, rules, reading, "answer")


def correct_cell(work: Workspace, site: Site, rules: Options, cell: CellCorrection) -> Site:
    """Read one cell as another text, for as long as exports have its present one.

    Raises:
        NotFoundError: There is no such cell in a column that is read.
        InputError: The new text cannot be read, or the cell cannot be told from another.
    """
    before = work.reader.whole(site.contents, rules)
    keys = {
        (table.sheet, row.number): (
            title,
            f"{title}@{row.name}:{row.cells[cell.column]}",
            row.cells[cell.column],
        )
        for table in before.tables
        if cell.column < len(table.fields) and table.fields[cell.column]
        for title in [table.headers[cell.column] or table.fields[cell.column]]
        for row in table.rows
    }
    if (cell.sheet, cell.row) not in keys:
        raise NotFoundError("The list has no such cell in a column that is read.")
    title, key, written = keys[cell.sheet, cell.row]
    reading, text = without(site.contents.reading, "means", key), cell.text.strip()
    if text != written:
        if sum(each[1] == key for each in keys.values()) > 1:
            raise pmsp.InputError("Another sheet has a row just like this one. Correct this in your file.")
        reading = merged(reading, {"means": {key: text}})
        _require_readable(cell, before, _preview(work, site, rules, reading))
    return set_answers(work, site, rules, reading, f"correction of {title} in row {cell.row}")


def _require_readable(cell: CellCorrection, before: pmsp.Preview, after: pmsp.Preview) -> None:
    for bad in after.bad_cells:
        if (bad.sheet, bad.row) == (cell.sheet, cell.row) and (
            bad.column == cell.column or (before.jobs and bad not in before.bad_cells)
        ):
            raise pmsp.InputError(bad.message)
    if before.jobs and not after.jobs:
        raise pmsp.InputError(after.refusal)


def _preview(work: Workspace, site: Site, rules: Options, reading: Options) -> pmsp.Preview:
    return work.reader.preview(msgspec.structs.replace(site.contents, reading=reading), rules)


def _complaints(preview: pmsp.Preview) -> str:
    return "\n".join([preview.refusal, *(cell.message for cell in preview.bad_cells)])


def _sentence(option: str, key: str, value: object, fields: dict[str, str]) -> str:
    field = fields.get(key, key)
    if option == "column":
        return f"{field} is “{value}”" if value else f"{field} is not read"
    if option == "unit":
        return f"{field} is in {value}"
    if option == "default":
        return f"A blank {field} means {value}"
    if option == "means":
        return _meaning(key, str(value), fields)
    if option == "date_order":
        return f"Dates have the {_FIRST.get(str(value), value)} first"
    return _SAID[option].format(", ".join(value) if isinstance(value, list) else value)


def _meaning(key: str, meaning: str, fields: dict[str, str]) -> str:
    found = _KEY.fullmatch(key)
    text = found["text"] if found else key
    subject = f"“{text}”" if text else "The blank"
    if found:
        subject += f" in {fields.get(found['column'], found['column'])}"
        subject += f" of {found['row'].replace('/', ' / ')}" if found["row"] else ""
    return f"{subject} leaves the row out" if meaning == "skip" else f"{subject} means {meaning or 'nothing'}"
