"""Finding the register of assets that belongs to a sheet of jobs, and the columns that join them."""

import re
from collections.abc import Mapping, Sequence

from pmsp.base.wording import listed
from pmsp.readers.options import ReadingOptions
from pmsp.readers.systems import cobie
from pmsp.readers.tables.columns.choice import layout_of
from pmsp.readers.tables.columns.contents import is_name
from pmsp.readers.tables.columns.samples import Contents
from pmsp.readers.tables.fields import DATE_FIELDS
from pmsp.readers.tables.header_hints import word_list
from pmsp.readers.tables.headers import header_words, name_key, read_header
from pmsp.readers.tables.layout import Layout
from pmsp.readers.tables.questions import Question, column_choices
from pmsp.readers.tables.registers import OF_AN_ASSET, TYPE_SEPARATOR, type_key
from pmsp.values.cells import Cell, folded

_REGISTER = re.compile(
    r"^(?!.*(typ|class|categor|model)).*(asset|regist|equip|fleet|inventor|anlagen|activos)"
)
# Tasks for a type cannot know these, so the register gives them too.
_OF_A_JOINED_ASSET = (
    *("asset", "asset_type", "site", "location", "status", "quantity", "complexity", "last_reading"),
    *DATE_FIELDS,
)


def join(jobs: list[Layout], candidates: Sequence[Layout], reading: ReadingOptions) -> list[Layout]:
    """The registers among `candidates`. Those of `jobs` that hold tasks for types get a new layout."""
    of_cobie = any(layout.system == cobie.SYSTEM.key for layout in jobs)
    chosen = {**(cobie.COMPONENT_COLUMNS if of_cobie else {}), **reading.column}
    registers = {id(each.sheet): _as_register(each, chosen) for each in candidates}
    registers = {key: each for key, each in registers.items() if "asset" in each.columns}
    used: dict[int, Layout] = {}
    for number, tasks in enumerate(jobs if registers else ()):
        own = {folded(cell) for cell in tasks.values("asset")} - {""}
        for key, register in registers.items():
            names = {folded(cell) for cell in register.values("asset")}
            lists_them = tasks.names_assets() and len(own & names) > len(own) / 2
            pairs = _type_columns(tasks, register, reading)
            if pairs and _is_by_type(tasks, pairs[0][0], reading):
                joined = _as_register(register, chosen, pairs[0][1])
                if "asset" in joined.columns and _has_assets_of_a_type(joined, tasks, reading):
                    used[key] = joined
                    jobs[number] = _as_tasks(tasks, pairs[0][0], reading)
                    jobs[number].questions += _rival_types(tasks, register, pairs)
                    continue
            if lists_them and (reading.assets or register.columns.keys() - {"asset", "site"}):
                used.setdefault(key, register)
    return list(used.values())


def _is_by_type(tasks: Layout, column: int, reading: ReadingOptions) -> bool:
    """A list that names its assets may give their types too. Only a row with no asset is for a type."""
    asset = tasks.columns.get("asset")
    if asset is None or asset == column:
        return True
    if not tasks.names_assets() and "asset" not in reading.column:
        return _names_types(tasks.titles[column]) or bool(reading.assets)
    pairs = Contents(tasks.titles, tasks.sheet.rows[tasks.first_row :]).side_by_side(asset, column)
    typed = [name == "" for name, kind in pairs if kind != ""]
    return bool(typed) and typed[0]


def _has_assets_of_a_type(register: Layout, tasks: Layout, reading: ReadingOptions) -> bool:
    """A sheet that describes the types has one row for each, and no column that is named for assets."""
    if register.names_assets() or tasks.system or reading.assets:
        return True
    if _REGISTER.search(folded(register.sheet.name)):
        return True
    return len(register.values("asset")) > len(register.values("asset_type"))


def _as_tasks(tasks: Layout, column: int, reading: ReadingOptions) -> Layout:
    title = tasks.titles[column]
    keeps_assets = tasks.names_assets() and tasks.columns["asset"] != column
    chosen = {field: each for field, each in reading.column.items() if folded(each) != folded(title)}
    layout = layout_of(tasks.sheet, chosen | {"asset_type": title} | ({} if keeps_assets else {"asset": ""}))
    layout.place, layout.by_type = tasks.place, True
    return layout


def _type_columns(tasks: Layout, register: Layout, reading: ReadingOptions) -> list[tuple[int, int]]:
    """The pairs of a column of each that hold the same types, by header and by content, the best first."""
    ours, theirs = (Contents(each.titles, _rows(each)) for each in (tasks, register))
    found = []
    for one in _could_hold_types(tasks, reading):
        cells = [folded(cell) for cell in ours.filled(one)]
        for other, title in enumerate(register.titles):
            named = sum(map(_names_types, (tasks.titles[one], title)))
            alike = named == 2 or name_key(title) == name_key(tasks.titles[one])
            if other in (register.columns.get("asset"), register.columns.get("site")) and not named:
                continue
            if not alike and not (
                (named or one == tasks.columns.get("asset")) and theirs.mostly(other, is_name)
            ):
                continue
            known = {type_key(row[other]) for row in _rows(register) if other < len(row)}
            matched = [cell for cell in cells if not known.isdisjoint(_type_keys(cell))]
            if matched and (alike or len(matched) > len(cells) / 2):
                found.append(((len(matched), named + alike, len(set(matched))), (one, other)))
    return [pair for _, pair in sorted(found, key=lambda each: each[0], reverse=True)]


def _type_keys(text: str) -> list[str]:
    return [type_key(part) for part in (text, *TYPE_SEPARATOR.split(text))]


def _could_hold_types(tasks: Layout, reading: ReadingOptions) -> list[int]:
    """Two sheets may also share a column of authors or of statuses, which must not join them."""
    if "asset_type" in tasks.columns and (tasks.system or "asset_type" in reading.column):
        return [tasks.columns["asset_type"]]
    fields = tasks.fields_by_column()
    return [
        at
        for at, title in enumerate(tasks.titles)
        if title
        and fields.get(at, "asset") in ("asset", "asset_type")
        and (_names_types(title) or word_list("not_type").isdisjoint(header_words(title)))
    ]


def _names_types(title: str) -> bool:
    return "asset_type" in read_header(title).ranks


def _rival_types(tasks: Layout, register: Layout, pairs: Sequence[tuple[int, int]]) -> list[Question]:
    rivals = list(dict.fromkeys(tasks.titles[one] for one, _ in pairs if one != pairs[0][0]))
    ours, theirs = tasks.titles[pairs[0][0]], register.titles[pairs[0][1]]
    ignored = listed([f"'{title}'" for title in rivals])
    text = f"A task goes to each asset whose '{theirs}' is its '{ours}', whatever its {ignored}."
    return [Question(text, column_choices("asset_type", rivals), blocking=False)] * bool(rivals)


def _rows(layout: Layout) -> Sequence[list[Cell]]:
    return layout.sheet.rows[layout.first_row :]


def _as_register(layout: Layout, chosen: Mapping[str, str], type_column: int | None = None) -> Layout:
    """The sheet read again as a register, with just the fields that one gives."""
    if type_column is not None:
        title = layout.titles[type_column]
        chosen = {field: each for field, each in chosen.items() if folded(each) != folded(title)} | {
            "asset_type": title
        }
    register = layout_of(layout.sheet, chosen, register=True)
    kept = (*OF_AN_ASSET, *(("asset", "site") if type_column is None else _OF_A_JOINED_ASSET))
    register.columns = {field: at for field, at in register.columns.items() if field in kept}
    register.place, register.added = layout.place, {}
    return register
