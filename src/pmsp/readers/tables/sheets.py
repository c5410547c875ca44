"""Which sheets hold jobs, which list assets, and which are not read."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field

from pmsp.base.errors import InputError, did_you_mean
from pmsp.base.findings import Finding
from pmsp.base.wording import listed, shortened
from pmsp.readers.formats.book import Book, Sheet
from pmsp.readers.options import ReadingOptions
from pmsp.readers.systems import cobie
from pmsp.readers.tables.columns.choice import layout_of
from pmsp.readers.tables.columns.contents import is_interval
from pmsp.readers.tables.columns.samples import Contents
from pmsp.readers.tables.doubts import Doubts
from pmsp.readers.tables.header_scores import columns_headed
from pmsp.readers.tables.headers import read_header
from pmsp.readers.tables.joins import join
from pmsp.readers.tables.layout import Layout
from pmsp.readers.tables.questions import Choice, Question, column_choices, flags_of
from pmsp.values.cells import folded

_HEADERS_SHOWN = 20


@dataclass
class Sheets:
    """The layouts of a job list's sheets, by what they hold."""

    jobs: list[Layout] = field(default_factory=list)
    registers: list[Layout] = field(default_factory=list)
    unread: list[Layout] = field(default_factory=list)


def sort_sheets(
    book: Book, assets: Book | None, reading: ReadingOptions, elsewhere: Collection[str], doubts: Doubts
) -> Sheets:
    """Finds the jobs in `book`, and the register there or in `assets`.

    The sheets named in `elsewhere` are side tables. Raises `InputError` if the book is empty, or lacks a
    sheet that the user named.
    """
    wanted = _wanted(book, reading)
    chosen = {"asset": "", **reading.column} if "asset" in reading.default else dict(reading.column)
    layouts, hidden = [], []
    for sheet in filter(_holds_anything, book.sheets):
        if sheet.hidden and sheet not in wanted:
            hidden += [sheet.name] * (not wanted)
        elif sheet.name not in elsewhere:
            layout = layout_of(sheet, reading.column)
            if chosen != reading.column and not layout.names_assets():
                layout = layout_of(sheet, chosen)
            layout.place = book.place(sheet)
            layouts.append(layout)
    offered = [layout for layout in layouts if not wanted or layout.sheet in wanted]
    if not offered:
        raise InputError("the file is empty: it has no jobs")
    found = Sheets(_job_tables(offered, reading, named=bool(wanted)))
    others = [layout for layout in layouts if layout not in found.jobs]
    given = [] if assets is None else _layouts_of_register(assets, reading)
    found.registers = join(found.jobs, given or cobie.components(found.jobs, others) or others, reading)
    read = [layout.sheet for layout in (*found.jobs, *found.registers)]
    found.unread = [layout for layout in offered if not any(layout.sheet is sheet for sheet in read)]
    for name in hidden:
        flags = flags_of({"sheet": [*(layout.sheet.name for layout in found.jobs), *sorted(elsewhere), name]})
        doubts.remark(Finding("sheet_hidden", sheet=name, flags=flags))
    _require_headers([*(found.jobs or offered), *found.registers], reading, doubts)
    if not found.jobs:
        _ask_for_interval(max(offered, key=lambda layout: len(layout.columns)), doubts)
    elif given and not found.registers:
        doubts.stop(Finding("register_unjoined", path=reading.assets))
    elif found.unread and found.jobs[0].system != cobie.SYSTEM.key:
        names = listed([f"'{layout.sheet.name}'" for layout in found.unread])
        many = len(found.unread) > 1
        doubts.remark(
            f"{'Sheets' if many else 'Sheet'} {names} {'were' if many else 'was'} not read: "
            "no jobs with intervals were found there."
        )
    return found


def _holds_anything(sheet: Sheet) -> bool:
    return any(cell != "" for row in sheet.rows for cell in row)


def _wanted(book: Book, reading: ReadingOptions) -> list[Sheet]:
    names = {folded(sheet.name): sheet for sheet in book.sheets}
    for wanted in reading.sheet:
        if folded(wanted) not in names:
            known = [sheet.name for sheet in book.sheets]
            raise InputError(f"there is no sheet '{wanted}'{did_you_mean(wanted, known)}; it has {known}")
    return [names[folded(name)] for name in reading.sheet]


def _layouts_of_register(assets: Book, reading: ReadingOptions) -> list[Layout]:
    sheets = [sheet for sheet in assets.sheets if _holds_anything(sheet) and not sheet.hidden]
    if not sheets:
        raise InputError(Finding("register_empty", path=reading.assets))
    layouts = [layout_of(sheet, reading.column, register=True) for sheet in sheets]
    for layout in layouts:
        layout.place = f"{reading.assets}, {assets.place(layout.sheet)}"
    return layouts


def _job_tables(layouts: Sequence[Layout], reading: ReadingOptions, *, named: bool) -> list[Layout]:
    """The surest kind of sheet that there is. A list of codes has intervals too, and no assets."""
    if of_cobie := [layout for layout in layouts if layout.system == cobie.SYSTEM.key]:
        return of_cobie
    repeating = [layout for layout in layouts if "interval" in layout.columns]
    headed = [layout for layout in repeating if "interval" not in layout.guessed]
    with_jobs = [layout for layout in layouts if "job" in layout.columns]
    sure = [
        layout
        for layout in headed
        if not layout.columns.keys().isdisjoint({"asset", "asset_type"})
        and ("asset" not in layout.guessed or layout in with_jobs)
    ]
    if any(layout.names_assets() for layout in sure):
        sure = [layout for layout in sure if not _is_legend(layout)]
    by_default = [layouts] * named + [with_jobs, [layout for layout in layouts if "asset" in layout.columns]]
    kinds = [*[repeating] * named, sure, headed, repeating, *by_default * ("interval" in reading.default)]
    return next((list(kind) for kind in kinds if kind), [])


def _is_legend(layout: Layout) -> bool:
    """A sheet that only explains codes, such as "M, Monthly, 1 month"."""
    explained = layout.columns.keys() <= {"asset", "job", "interval", "interval_unit"}
    return explained and folded(layout.title("asset")) in ("code", "codigo", "id")


def _require_headers(layouts: Sequence[Layout], reading: ReadingOptions, doubts: Doubts) -> None:
    titles = [title for layout in layouts for title in layout.titles if title]
    for name, wanted in reading.column.items():
        if wanted and not any(columns_headed(wanted, layout.titles) for layout in layouts):
            doubts.stop(
                Finding(
                    "no_such_header",
                    field=name,
                    wanted=wanted,
                    hint=did_you_mean(wanted, titles),
                    titles=_quoted(titles),
                )
            )
            doubts.offer(
                Question(f"No column is headed '{wanted}'. Which is meant?", column_choices(name, titles))
            )


def _ask_for_interval(layout: Layout, doubts: Doubts) -> None:
    contents = Contents(layout.titles, layout.sheet.rows[layout.first_row :])
    free = [at for at, title in enumerate(layout.titles) if title and at not in layout.columns.values()]
    likely = [layout.titles[at] for at in free if contents.mostly(at, is_interval)]
    likely = [title for title in likely if not read_header(title).ranks]
    flags = flags_of({"column": {"interval": likely[0] if likely else "HEADER"}})
    doubts.stop(Finding("no_interval_column", titles=_quoted(list(filter(None, layout.titles))), flags=flags))
    choices = (*column_choices("interval", likely), Choice("All yearly", {"default": {"interval": "1 year"}}))
    doubts.offer(
        Question(
            "No column gives the intervals. How often are the jobs done?",
            choices,
            typed=("default", "interval"),
        )
    )


def _quoted(titles: Sequence[str]) -> str:
    return listed([f"'{shortened(title)}'" for title in titles], _HEADERS_SHOWN)
