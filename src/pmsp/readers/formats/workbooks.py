"""XLSX, XLS and ODS workbooks."""

import io
import re
import warnings
from zipfile import ZipFile

from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

from pmsp.base.errors import InputError
from pmsp.readers.formats.book import Book, Sheet
from pmsp.readers.formats.workbook_size import require_archive_fits, require_xls_fits

ZIP_MARK, XLS_MARK = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"

# Per cent (formats 9 and 10, or a custom one) and zero padding change what a number says.
_TELLING_FORMAT = re.compile(rb'<xf [^>]*numFmtId="(9|10)"|formatCode="(00+|[^"]*0 ?%)"')


def read_workbook(content: bytes) -> Book:
    try:
        return _read(content)
    except (InputError, MemoryError, KeyboardInterrupt, SystemExit):
        raise
    except PasswordError:
        raise InputError("the workbook has a password; save a copy without one") from None
    # A damaged file fails in many ways in the zip, XML and Rust layers; a Rust panic is no Exception.
    except BaseException as error:
        raise InputError(f"the workbook is damaged, or is not XLSX, XLS or ODS ({error})") from None


def _read(content: bytes) -> Book:
    is_xlsx = has_telling_formats = False
    stored_cells = 0
    if content.startswith(XLS_MARK):
        require_xls_fits(content)
    else:
        with ZipFile(io.BytesIO(content)) as archive:
            stored_cells = require_archive_fits(archive)
            names = archive.namelist()
            if "xl/workbook.bin" in names:
                raise InputError("XLSB is not read; save the workbook as XLSX")
            is_xlsx = "xl/workbook.xml" in names
            styles = archive.read("xl/styles.xml") if "xl/styles.xml" in names else b""
            has_telling_formats = bool(_TELLING_FORMAT.search(styles.partition(b"</cellXfs>")[0]))
    sheets = []
    with CalamineWorkbook.from_filelike(io.BytesIO(content)) as workbook:
        for about in workbook.sheets_metadata:
            if about.typ == SheetTypeEnum.WorkSheet:
                sheet = workbook.get_sheet_by_name(about.name)
                rows = sheet.to_python(skip_empty_area=False)
                hidden = about.visible != SheetVisibleEnum.Visible
                sheets.append(Sheet(about.name, rows, None, sheet.merged_cell_ranges or [], hidden))
    if has_telling_formats:
        _show_as_formatted(content, sheets)
    if not is_xlsx:
        return Book(kind="other workbook", sheets=sheets)
    merged = sum((b - t + 1) * (r - c + 1) for sheet in sheets for (t, c), (b, r) in sheet.merged)
    return Book(kind="xlsx", sheets=sheets, content=content, stored_cells=stored_cells + merged)


def _show_as_formatted(content: bytes, sheets: list[Sheet]) -> None:
    """417 formatted as 00000 is asset 00417, and 0.1 formatted as a percentage is 10%."""
    import openpyxl

    with warnings.catch_warnings(action="ignore"):
        workbook = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
        for sheet in filter(lambda sheet: sheet.rows, sheets):
            cells = workbook[sheet.name].iter_rows(1, len(sheet.rows), 1, len(sheet.rows[0]))
            for values, row in zip(sheet.rows, cells, strict=False):
                for column, (value, cell) in enumerate(zip(values, row, strict=False)):
                    shown = (cell.number_format or "") if type(value) in (int, float) else ""
                    if shown.endswith("%") and isinstance(value, int | float):
                        values[column] = f"{100 * value:g}%"
                    elif re.fullmatch("00+", shown) and isinstance(value, int | float):
                        values[column] = f"{value:0{len(shown)}.0f}"
