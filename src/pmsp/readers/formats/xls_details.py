"""What an XLS workbook holds beyond its values: errors, formats and hidden rows."""

import io
from collections.abc import Sequence

import xlrd

from pmsp.readers.formats.book import Sheet
from pmsp.readers.formats.number_formats import as_shown, telling_part

_MACROS = "_VBA_PROJECT".encode("utf-16-le")


def _opened(content: bytes, *, formats: bool) -> xlrd.Book:
    return xlrd.open_workbook(
        file_contents=content,
        logfile=io.StringIO(),
        formatting_info=formats,
        on_demand=True,
        ragged_rows=True,
        ignore_workbook_corruption=True,
    )


def has_password(content: bytes) -> bool:
    """Whether that, and not damage, is why the workbook cannot be read."""
    try:
        _opened(content, formats=False).release_resources()
    except Exception as error:
        return "encrypted" in str(error)
    return False


def add_xls_details(content: bytes, sheets: Sequence[Sheet]) -> set[str]:
    """Put them into the sheets. Returns what else the workbook holds, for `Book.extras`."""
    try:
        extras = _add(content, sheets, with_formats=True)
    except Exception:  # xlrd asserts much about styles, which exports get wrong
        extras = _add(content, sheets, with_formats=False)
    return extras | ({"macros"} if _MACROS in content else set())


def _add(content: bytes, sheets: Sequence[Sheet], *, with_formats: bool) -> set[str]:
    extras: set[str] = set()
    with _opened(content, formats=with_formats) as workbook:
        codes = {key: each.format_str or "" for key, each in workbook.format_map.items()}
        formats = {at: codes.get(style.format_key, "") for at, style in enumerate(workbook.xf_list)}
        formats = {at: code for at, code in formats.items() if with_formats and telling_part(code)}
        for sheet in sheets:
            page = workbook.sheet_by_name(sheet.name)
            sheet.filtered = sorted(row for row, about in page.rowinfo_map.items() if about.hidden)
            extras |= {"rich text"} if page.rich_text_runlist_map else set()
            for row in range(page.nrows):
                for column, kind in enumerate(page.row_types(row)):
                    if kind == xlrd.XL_CELL_ERROR:
                        error = xlrd.error_text_from_code.get(int(page.cell_value(row, column)), "#ERROR!")
                        sheet.put(row, column, error)
                    elif (
                        formats
                        and page.cell_value(row, column) != ""
                        and (code := formats.get(page.cell_xf_index(row, column)))
                    ):
                        sheet.put(row, column, as_shown(sheet.cell(row, column), code))
            workbook.unload_sheet(sheet.name)
    return extras
